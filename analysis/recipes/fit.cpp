#include "analysis/recipes/fit.hpp"

#include "analysis/flow/reach.hpp"
#include "analysis/tcl/verdict.hpp"

#include <map>

namespace tclshim::analysis {
namespace {

const Symbol* exportedFunction(const Program& program, std::string_view name) {
    const auto found = std::ranges::find_if(program.symbols, [name](const Symbol& symbol) {
        return !symbol.isImport && symbol.isFunction && symbol.name == name;
    });
    return found != program.symbols.end() ? &*found : nullptr;
}

PrivateField fieldIn86(const abi::PrivateOffsets& offsets) {
    return {offsets.owner, offsets.in86};
}

class Fitter {
public:
    Fitter(const Recipe& recipe, const Program& program, const Graph& graph, const TableUse& use)
        : recipe_(recipe), program_(program), processor_(processorOf(program.image)), graph_(graph),
          use_(use), reach_(program) {
        fit_.recipe = &recipe;
    }

    Fit run(std::span<const PrivateAccess> accesses) {
        std::vector<Address> functions;
        for (const Recipe::Replacement& replacement : recipe_.replacements) {
            if (!replace(replacement)) {
                fit_.edits.clear();
                return std::move(fit_);
            }
            functions.push_back(fit_.edits.back().address);
        }
        replaced_ = reach_.onlyFrom(functions);
        for (const auto& [field, access] : accesses) {
            noteUse(nameOf(field),
                    isReplaced(nameOf(field), access->instruction) || move(field, *access));
        }
        for (const Access& access : graph_.accesses) {
            noteIfSlot(access);
        }
        for (const abi::PrivateOffsets& field : recipe_.movedFields) {
            noteMissedAccesses(field, accesses);
        }
        for (const auto& [name, isCovered] : uses_) {
            if (isCovered) {
                fit_.coveredUses.push_back(name);
            }
        }
        return std::move(fit_);
    }

private:
    bool fail(const std::string& obstacle) {
        fit_.obstacle = obstacle;
        return false;
    }

    bool replace(const Recipe::Replacement& replacement) {
        const std::string name(replacement.symbol);
        const Symbol* symbol = exportedFunction(program_, name);
        if (symbol == nullptr) {
            return fail("does not export " + name);
        }
        const Address entry = symbol->place.start;
        const Instructions body = reach_.from({&entry, 1});
        if (std::ranges::none_of(use_.calls, [&](const TclCall& call) {
                return call.signature.name == replacement.calls &&
                       body.contains(call.call->instruction);
            })) {
            return fail("has a function " + name + " that does not call " +
                        std::string(replacement.calls));
        }
        const std::string_view jump = processor_.absoluteJump;
        const std::string_view original = program_.image.bytesOf(symbol->place);
        if (original.size() < jump.size()) {
            return fail("has a function " + name + " that is too short to replace");
        }
        fit_.edits.push_back(
            {entry, std::string(original.substr(0, jump.size())), std::string(jump), &replacement});
        return true;
    }

    bool isReplaced(std::string_view use, Address instruction) const {
        const auto isMoved = [use](const abi::PrivateOffsets& field) {
            return nameOf(fieldIn86(field)) == use;
        };
        return replaced_.contains(instruction) &&
               (std::ranges::count(recipe_.replacedUses, use) != 0 ||
                std::ranges::any_of(recipe_.movedFields, isMoved));
    }

    bool move(PrivateField field, const Access& access) {
        const auto* moved = std::ranges::find(recipe_.movedFields, field, fieldIn86);
        if (moved == recipe_.movedFields.end() || moved->in86 == moved->in9) {
            return moved != recipe_.movedFields.end();
        }
        if (std::ranges::count(fit_.edits, access.instruction, &Edit::address) != 0) {
            return true; // One instruction both reads and writes the field.
        }
        const std::optional<Edit> edit =
            access.instruction != 0 && access.displacement == moved->in86
                ? processor_.changeDisplacement(program_.image, access.instruction, moved->in9)
                : std::nullopt;
        if (edit) {
            fit_.edits.push_back(*edit);
        }
        return edit.has_value();
    }

    void noteUse(const std::string& name, bool isCovered) {
        uses_.try_emplace(name, true).first->second &= isCovered;
    }

    void noteIfSlot(const Access& access) {
        const auto load = use_.loads.find(access.value.node);
        if (!access.isStore && load != use_.loads.end()) {
            noteUse(nameOf(load->second), isReplaced(nameOf(load->second), access.instruction));
        }
    }

    /// The analysis counts a pointer as Tcl's only where it can prove that. If the code writes a
    /// moved field and one access was missed, Tcl 9's Interp would be corrupted. So every access at
    /// that offset must then be proven, or be to the binary's own memory.
    void noteMissedAccesses(const abi::PrivateOffsets& moved,
                            std::span<const PrivateAccess> proven) {
        const PrivateField field = fieldIn86(moved);
        if (std::ranges::none_of(proven, [field](const PrivateAccess& known) {
                return known.field == field && known.access->isStore;
            })) {
            return;
        }
        const std::vector<bool> isOwn = findOwnMemory(program_, graph_, use_.calls);
        for (const Access& access : graph_.accesses) {
            if (access.pointer.offset == field.offset && !isOwn[access.pointer.node] &&
                !replaced_.contains(access.instruction) &&
                std::ranges::count(proven, &access, &PrivateAccess::access) == 0) {
                noteUse(nameOf(field), false);
            }
        }
    }

    const Recipe& recipe_;
    const Program& program_;
    const Processor& processor_;
    const Graph& graph_;
    const TableUse& use_;
    Reach reach_;
    Instructions replaced_;            ///< The code that no longer runs.
    std::map<std::string, bool> uses_; ///< Whether the recipe serves every use with that name.
    Fit fit_;
};

} // namespace

Fit fitRecipe(Recipes recipes, const Program& program, Graph& graph, const TableUse& use,
              std::span<const PrivateAccess> accesses) {
    const auto recipe = std::ranges::find_if(recipes, [&program](const Recipe& candidate) {
        return exportedFunction(program, candidate.initFunction) != nullptr;
    });
    if (recipe == recipes.end() || recipe->isAdvice()) {
        return {recipe != recipes.end() ? &*recipe : nullptr, {}, {}, {}};
    }
    Fit fit = Fitter(*recipe, program, graph, use).run(accesses);
    for (const Edit& edit : fit.edits) {
        const Range place{edit.address, static_cast<Address>(edit.original.size())};
        graph.codeMap.reserve(place);
        if (edit.target != nullptr) {
            std::erase_if(graph.accesses, [place](const Access& access) {
                return place.contains(access.instruction);
            });
        }
    }
    return fit;
}

} // namespace tclshim::analysis
