#include "analysis/tcl/trial.hpp"

#include "analysis/flow/machine.hpp"
#include "analysis/tcl/catalogue.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace tclshim::analysis {
namespace {

// The model's address space. Each part is far from the others, and from every small number.
constexpr std::uint64_t imageBase = 0x1000'0000'0000;
constexpr std::uint64_t imageSize = std::uint64_t{1} << 32;
constexpr std::uint64_t modelInterp = 0x2000'0000'0000;
constexpr std::uint64_t modelTable = modelInterp + 0x1'0000;
constexpr std::uint64_t firstModelFunction = modelTable + 0x1'0000; ///< One byte for each slot.

constexpr std::int64_t tableField = offsetof(abi::InterpHeader, stubTable);
constexpr std::size_t modelSlotCount = abi::sizeOf(abi::Table::core);

constexpr std::size_t instructionsPerTrial = 40'000;
constexpr std::size_t maxCallDepth = 8;
/// How many different states may pass one branch. This keeps the paths from multiplying.
constexpr std::size_t maxStatesPerBranch = 4;

bool isInImage(Word address) {
    return address && *address - imageBase < imageSize;
}

bool isModel(Word address) {
    return address && *address - modelInterp < firstModelFunction + modelSlotCount - modelInterp;
}

bool isOnStack(Word address) {
    return address && Machine::stackTop - *address < Machine::stackSize;
}

const abi::Slot& publicSlot(std::size_t number) {
    return abi::slotsOf(abi::Table::core)[number];
}

bool createsCommand(const abi::Declaration* function) {
    const auto parameters =
        function != nullptr ? function->signature->parameters() : std::span<const abi::Type>();
    return parameters.size() > 2 && parameters[1].is(abi::Base::character, 1) &&
           parameters[2].isCommandProcedure();
}

/// Whether the slot requires, looks for or provides a package, or creates a command, in Tcl 8 or 9.
/// Each of those takes an interpreter and a name. No stub library reports an error through them.
bool doesInitWork(std::size_t slot) {
    return publicSlot(slot).has(abi::Attribute::namesPackage) ||
           createsCommand(&publicSlot(slot)) ||
           createsCommand(declarationOf(Abi::tcl9, abi::Table::core, slot));
}

bool takesInterpFirst(std::size_t slot) {
    const auto parameters = publicSlot(slot).signature->parameters();
    return !parameters.empty() && parameters.front().is(abi::Base::interp, 1);
}

} // namespace

class Trials::Trial final : private Memory {
public:
    Trial(Trials& trials, Entry entry, std::int32_t magic)
        : trials_(trials), image_(trials.image_), entry_(entry), magic_(magic) {}

    TrialResult run(Address function) {
        pending_.push_back(
            {Machine(processorOf(image_), imageBase + function, modelInterp), {{0, {}}}});
        std::size_t left = std::min(instructionsPerTrial, trials_.instructionsLeft_);
        trials_.instructionsLeft_ -= left;
        while (!pending_.empty() && !result_.accepts) {
            Path path = std::move(pending_.back());
            pending_.pop_back();
            for (bool goesOn = true; goesOn && left != 0; --left) {
                goesOn = advance(path);
            }
        }
        trials_.instructionsLeft_ += left;
        // Code that has not looked at the magic number has no error to report about it.
        result_.accepts |= passesInterp_ && !result_.readsMagic && entry_ == Entry::initFunction;
        return result_;
    }

private:
    struct Activation {
        std::uint64_t returnAddress;
        std::vector<std::uint64_t> branches; ///< Those that this call of the function has passed.
    };

    struct Path {
        Machine machine;
        std::vector<Activation> calls;
    };

    Word read(Word base, std::int64_t offset, unsigned size) override {
        const Word address = base ? Word(*base + offset) : base;
        const bool mayBeTableField = entry_ == Entry::anyFunction && !base && offset == tableField;
        if (size == 8 && (address == modelInterp + tableField || mayBeTableField)) {
            result_.readsTable = true;
            return modelTable;
        }
        if (address == modelTable && size == sizeof magic_) {
            result_.readsMagic = true;
            return static_cast<std::uint32_t>(magic_);
        }
        if (const std::uint64_t position =
                address.value_or(0) - modelTable - sizeof(abi::TableHeader);
            size == 8 && position % 8 == 0 && position / 8 < modelSlotCount) {
            return firstModelFunction + position / 8;
        }
        return isInImage(address) ? readImage(static_cast<Address>(*address - imageBase), size)
                                  : Word();
    }

    /// Only what cannot change is known: another call may have set any variable.
    Word readImage(Address address, unsigned size) {
        const std::string_view bytes = image_.bytesOf({address, size});
        if (bytes.size() != size) {
            return std::nullopt;
        }
        const bool mayBeRelocated = size == 8 && image_.isData({address, size});
        if (const Pointer* pointer = mayBeRelocated ? trials_.pointerAt(address) : nullptr) {
            const bool isFixed =
                pointer->kind == Pointer::Kind::binding || image_.isConstant(address);
            return isFixed ? Word(imageBase + pointer->target) : Word();
        }
        std::uint64_t value = 0;
        bytes.copy(reinterpret_cast<char*>(&value), size);
        return image_.isConstant(address) ? Word(value) : Word();
    }

    std::string_view codeAt(Word address) const {
        return isInImage(address) ? image_.bytesAt(*address - imageBase) : "";
    }

    // This and the next three say whether the path goes on.
    bool advance(Path& path) {
        const Transfer transfer = path.machine.step(codeAt(path.machine.programCounter), *this);
        switch (transfer.kind) {
        case Transfer::Kind::next:
            return true;
        case Transfer::Kind::branch:
            return branch(path, transfer);
        case Transfer::Kind::call:
            if (!codeAt(transfer.target).empty() && isWorthEntering(path)) {
                path.calls.push_back({path.machine.programCounter, {}});
                path.machine.enter(*transfer.target);
                return true;
            }
            return callOut(path, transfer.target);
        case Transfer::Kind::jump:
            if (!codeAt(transfer.target).empty()) {
                path.machine.programCounter = *transfer.target;
                return true;
            }
            return callOut(path, transfer.target) && leave(path);
        case Transfer::Kind::leave:
            return leave(path);
        default:
            return false;
        }
    }

    bool branch(Path& path, const Transfer& transfer) {
        std::uint64_t& counter = path.machine.programCounter;
        std::vector<std::uint64_t>& passed = path.calls.back().branches;
        // A loop is not run to its end: the second time round, its branches go both ways.
        const bool isRepeat = std::ranges::count(passed, counter) != 0;
        if (!isRepeat) {
            passed.push_back(counter);
        }
        if (transfer.isTaken && !isRepeat) {
            counter = *transfer.isTaken ? transfer.target.value_or(0) : counter;
            return true;
        }
        std::vector<std::uint64_t> place{counter};
        for (const Activation& call : path.calls) {
            place.push_back(call.returnAddress);
        }
        std::set<std::uint64_t>& states = statesAt_[place];
        if (states.size() == maxStatesPerBranch || !states.insert(path.machine.digest()).second) {
            return false;
        }
        pending_.push_back(path);
        pending_.back().machine.programCounter = transfer.target.value_or(0);
        return true;
    }

    static bool leave(Path& path) {
        path.machine.leave(path.calls.back().returnAddress);
        path.calls.pop_back();
        return !path.calls.empty();
    }

    /// A call that is not followed: of a slot, of an import, or of a function of no interest.
    bool callOut(Path& path, Word target) {
        const std::uint64_t slot = target.value_or(0) - firstModelFunction;
        if (slot < modelSlotCount) {
            noteSlotCall(slot, path.machine.arguments());
        }
        path.machine.skipCall();
        return !result_.accepts &&
               (slot >= modelSlotCount || !publicSlot(slot).has(abi::Attribute::neverReturns));
    }

    // Many C libraries call `object->operations->function(object)` in a function named *_Init. The
    // tests here keep those from passing for Tcl extensions.
    void noteSlotCall(std::size_t slot, const Machine::Arguments& arguments) {
        const bool isRequirement = publicSlot(slot).has(abi::Attribute::requiresVersion);
        constexpr std::size_t longestOperationsTable = 64;
        const bool isGivenInterp = arguments[0] == modelInterp;
        const std::string_view name =
            isInImage(arguments[1])
                ? image_.textAt(static_cast<Address>(*arguments[1] - imageBase)).value_or("")
                : "";
        if (entry_ == Entry::anyFunction) {
            result_.accepts =
                isRequirement && (name == "Tcl" || name == "tcl" || name == "tclshim");
        } else if (isGivenInterp) {
            result_.accepts =
                doesInitWork(slot) && (!name.empty() || slot > longestOperationsTable);
            passesInterp_ |= slot > longestOperationsTable && takesInterpFirst(slot);
        }
        if (result_.accepts && isRequirement) {
            result_.package = name;
        }
    }

    /// A function matters only if it can reach the interpreter or the table.
    bool isWorthEntering(const Path& path) const {
        const auto mayLeadToModel = [](Word value) { return isModel(value) || isOnStack(value); };
        if (entry_ == Entry::anyFunction && path.calls.size() == 1) {
            return true;
        }
        return path.calls.size() < maxCallDepth &&
               (std::ranges::any_of(path.machine.arguments(), mayLeadToModel) ||
                path.machine.hasStored(isModel));
    }

    Trials& trials_;
    const Image& image_;
    Entry entry_;
    std::int32_t magic_;
    std::vector<Path> pending_;
    /// The digests of the states that have passed each branch, by its address and its callers'.
    std::map<std::vector<std::uint64_t>, std::set<std::uint64_t>> statesAt_;
    bool passesInterp_ = false; ///< To some slot that takes one.
    TrialResult result_;
};

TrialResult Trials::run(Address function, Entry entry, std::int32_t magic) {
    return Trial(*this, entry, magic).run(function);
}

const Pointer* Trials::pointerAt(Address site) {
    if (!pointers_) {
        pointers_ = image_.pointers(symbols_);
    }
    return findPointer(*pointers_, site);
}

} // namespace tclshim::analysis
