// Recognises the two kinds of indirect jump whose targets are fixed.
//
// A library calls a function that may be defined elsewhere through an entry of its global offset
// table (GOT), which the dynamic linker fills in. It does that either with `call *entry(%rip)`, or
// by calling a stub in its procedure linkage table (PLT), which is `jmp *entry(%rip)`.
//
// A `switch` statement has a jump table, whose entries are 32-bit distances from the table's start:
//
//     lea    table(%rip), %rdx
//     movslq (%rdx,%rax,4), %rax
//     add    %rdx, %rax
//     jmp    *%rax
//
// The table's address may be either operand of the `add`. The other is the entry, just loaded.
// In a fixed program the entries are whole addresses: `jmp *table(,%rax,8)`, or a load from there
// and then a jump to the register.

#include "analysis/flow/extents.hpp"
#include "analysis/x86_64/x86_64.hpp"

namespace tclshim::analysis::x86_64 {
namespace {

class JumpResolver {
public:
    JumpResolver(const Program& program, Listing& listing)
        : program_(program), listing_(listing), steps_(listing.steps), extents_(listing.pointers),
          usedGot_(steps_.size()) {}

    void run() {
        for (StepId id = 0; id < steps_.size(); ++id) {
            Step& step = steps_[id];
            if (const std::optional<Address> table = fixedTableOf(id)) {
                listFixedCases(id, *table);
            } else if (step.action == Action::jump && isGeneral(step.from)) {
                listCases(id, caseIn_[step.from.base]);
            } else if (step.action >= Action::call) {
                const std::optional<Address> target = targetInGot(step);
                usedGot_[id] = target.has_value();
                redirect(step, target ? target : targetOfPltStub(step.from));
            } else if (isGeneral(step.to) && step.action != Action::compare) {
                trackTables(step);
            }
        }
    }

private:
    using Action = Step::Action;
    using Kind = Operand::Kind;

    static bool isGeneral(const Operand& operand) {
        return operand.kind == Kind::inRegister && operand.base < firstLane;
    }

    /// Where a step goes, if it jumps or calls through a pointer that never changes.
    std::optional<Address> targetInGot(const Step& step) const {
        if (step.from.kind != Kind::global) {
            return std::nullopt;
        }
        const Pointer* entry = program_.constantAt(listing_.pointers[step.from.value].target);
        return entry != nullptr ? std::optional(entry->target) : std::nullopt;
    }

    /// The function that an operand leads to, if the operand is the address of a stub in the PLT.
    std::optional<Address> targetOfPltStub(const Operand& operand) const {
        if (operand.kind != Kind::code || !program_.isCode(operand.value)) {
            return std::nullopt;
        }
        const StepId stub = listing_.firstStepFrom(operand.value);
        if (stub == steps_.size() || steps_[stub].action != Action::jump) {
            return std::nullopt;
        }
        // A stub at a lower address than its caller has been redirected already.
        return usedGot_[stub] ? steps_[stub].from.value : targetInGot(steps_[stub]);
    }

    void redirect(Step& step, std::optional<Address> target) const {
        if (target && (step.action != Action::branch || program_.isCode(*target))) {
            step.from = {.kind = Kind::code, .value = static_cast<std::int32_t>(*target)};
        }
    }

    /// Notes what a step that writes a general register contributes to a switch.
    void trackTables(const Step& step) {
        const auto& [address, action, width, to, from] = step;
        const bool addsRegister = action == Action::add && isGeneral(from);
        const bool addsEntry = addsRegister && holdsEntry_[from.base] && !holdsEntry_[to.base];
        caseIn_[to.base] = addsRegister ? tableIn_[addsEntry ? to.base : from.base] : 0;
        if (action == Action::move && from.kind == Kind::inRegister) {
            holdsEntry_[to.base] = isGeneral(from) && holdsEntry_[from.base];
        } else if (action != Action::move || from.kind != Kind::unknown) { // Not sign extension.
            holdsEntry_[to.base] =
                action == Action::move && from.kind == Kind::memory && width == 4;
        }
        if (action == Action::locate && from.kind == Kind::global &&
            caseAt(listing_.pointers[from.value].target, 0)) {
            tableIn_[to.base] = listing_.pointers[from.value].target;
        }
    }

    std::optional<Address> caseAt(Address table, Address offset) const {
        const auto distance = program_.image.read<Address>(table + offset);
        if (distance == 0 || !program_.isCode(table + distance)) {
            return std::nullopt;
        }
        return table + distance;
    }

    std::optional<Address> fixedTableOf(StepId id) const {
        const Step& jump = steps_[id];
        if (jump.action != Action::jump || !program_.image.isFixed()) {
            return std::nullopt;
        }
        const bool followsLoad =
            id > 0 && isGeneral(jump.from) && steps_[id - 1].to.is(jump.from.base);
        const Operand& entry = followsLoad ? steps_[id - 1].from : jump.from;
        return entry.kind == Kind::memory && entry.base == noRegister && entry.shift == 3
                   ? program_.image.asFixedAddress(entry.value)
                   : std::nullopt;
    }

    /// The table ends with the last entry that leads into the jump's own function. A table of
    /// functions, for a tail call, thus has no cases.
    void listFixedCases(StepId jump, Address table) {
        const std::vector<Address>& functions = program_.unwinding.functions;
        const auto own = std::ranges::upper_bound(functions, steps_[jump].address);
        for (const Pointer* entry = nullptr;
             (entry = program_.pointerAt(table)) != nullptr &&
             listing_.cases.size() < listing_.maxEdges() &&
             std::ranges::upper_bound(functions, entry->target) == own;
             table += 8) {
            listing_.cases.push_back({jump, entry->target});
        }
    }

    // The first case is listed even beyond the limit, because it shows that the jump is a switch.
    void listCases(StepId jump, Address table) {
        const Address size = table != 0 ? extents_.of(table).size : 0;
        for (Address offset = 0; offset < size; offset += 4) {
            const std::optional<Address> target = caseAt(table, offset);
            if (!target || (offset != 0 && listing_.cases.size() >= listing_.maxEdges())) {
                break;
            }
            listing_.cases.push_back({jump, *target});
        }
    }

    const Program& program_;
    Listing& listing_;
    Array<Step>& steps_;
    const Extents extents_;
    /// For each step that has been passed, whether it went through the GOT before its redirection.
    std::vector<bool> usedGot_;
    /// For each register, the last jump table whose address was put in it, or 0.
    std::array<Address, firstLane> tableIn_{};
    /// For each register, the jump table whose address has just been added to it, or 0.
    std::array<Address, firstLane> caseIn_{};
    /// For each register, whether it was last loaded with 32 bits, as from a jump table.
    std::array<bool, firstLane> holdsEntry_{};
};

} // namespace

void resolveJumps(const Program& program, Listing& listing) {
    JumpResolver(program, listing).run();
}

} // namespace tclshim::analysis::x86_64
