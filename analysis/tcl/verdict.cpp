#include "analysis/tcl/verdict.hpp"

#include "analysis/tcl/catalogue.hpp"
#include "analysis/tcl/symbols.hpp"
#include "analysis/tcl/versions.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

using abi::Service;
using Names = std::vector<std::string>;

/// "a", "a and b", "a, b and c", or the first few and a count.
std::string listOf(const Names& names) {
    constexpr std::size_t most = 6;
    const std::size_t shown = names.size() > most ? most - 1 : names.size();
    std::string list;
    for (std::size_t i = 0; i < shown; ++i) {
        if (i > 0) {
            list += i + 1 == names.size() ? " and " : ", ";
        }
        list += names[i];
    }
    if (shown < names.size()) {
        list += " and " + std::to_string(names.size() - shown) + " more";
    }
    return list;
}

/// Judges one file, without its helpers.
class Judge {
public:
    Judge(const Analysis& analysis, Target target)
        : analysis_(analysis), target_(target), onTcl9_(abi::isTcl9(target.version)) {}

    Names faults;
    Names doubts;
    Names notes;

    void run() {
        doubts = analysis_.doubts;
        note(doubts, "needs ", analysis_.missing, ", which the dynamic linker would not find here");
        if (analysis_.hasOwnTcl) {
            faults.emplace_back("has a Tcl of its own linked in, which nothing can replace");
        } else if (analysis_.abi == Abi::none) {
            doubts.emplace_back("makes no use of Tcl that could be found");
        } else if (analysis_.isAbiAmbiguous) {
            doubts.push_back(std::string(analysis_.hasStubs ? "accepts either Tcl's stubs table"
                                                            : "imports only functions that Tcl 8 "
                                                              "and Tcl 9 both have") +
                             ", and does not show which it was built for; it is taken for Tcl 9's");
        } else if (!fitsHost()) {
            return;
        } else if (analysis_.abi == Abi::tcl9) {
            checkRelease9();
        } else {
            checkSlots();
            checkImports();
            checkPrivateUse();
            checkGuards();
        }
        checkRequests();
    }

private:
    static void note(Names& reasons, const char* before, const Names& names,
                     const std::string& after) {
        if (!names.empty()) {
            reasons.push_back(before + listOf(names) + after);
        }
    }

    std::string targetName() const { return "Tcl " + std::string(abi::nameOf(target_.version)); }

    /// A Tcl 9 binary gets the host's own table, which differs from one release to the next.
    void checkRelease9() {
        Names lacking;
        for (const Function& function : findMissingFrom9(target_.version, analysis_)) {
            if (function.number == abi::slotAddedWithin90) {
                doubts.push_back("uses " + nameOf(function) +
                                 ", which Tcl 9.0.4 has and Tcl 9.0.1 does not");
            } else {
                lacking.emplace_back(function.name);
            }
        }
        note(testsVersion(analysis_) ? doubts : faults, "uses ", lacking,
             ", which " + targetName() + " does not have");
    }

    bool fitsHost() {
        if (analysis_.abi == Abi::tcl9 && !onTcl9_) {
            faults.emplace_back("is built for Tcl 9");
        } else if (analysis_.abi == Abi::tclshim && !target_.withShim) {
            faults.emplace_back("is built against tclshim's header, and so needs tclshim");
        } else if (analysis_.abi == Abi::tcl8 && onTcl9_ && !target_.withShim) {
            checkOldOnBareTcl9();
            return false;
        }
        return faults.empty();
    }

    void checkOldOnBareTcl9() {
        if (analysis_.hasStubs) {
            faults.emplace_back(analysis_.takesAnyTable
                                    ? "is built for Tcl 8, and would take Tcl 9's table for Tcl 8's"
                                    : "is built for Tcl 8, whose stub library Tcl 9 refuses");
            return;
        }
        Names libraries;
        std::ranges::copy_if(analysis_.needed, std::back_inserter(libraries),
                             [](const auto& name) { return abiOfLibrary(name) == Abi::tcl8; });
        note(faults, "would start ", libraries, " inside Tcl 9");
        note(faults, "imports ", importsMissingFrom(Abi::tcl9), ", which Tcl 9 does not have");
        if (faults.empty()) {
            note(faults, "calls ", slotsWhere([](const abi::Slot& slot) {
                     return slot.on9 == Service::privateStruct || slot.on9 == Service::compat16;
                 }),
                 " with Tcl 8's structs or characters");
            doubts.emplace_back(
                "is built for Tcl 8, and would pass its sizes and structs to Tcl 9");
        }
    }

    Names slotsWhere(auto condition) const {
        Names names;
        for (const abi::Slot* slot : analysis_.slots) {
            if (condition(*slot)) {
                names.emplace_back(slot->name);
            }
        }
        return names;
    }

    Names importsMissingFrom(Abi abi) const {
        Names names;
        std::ranges::copy_if(analysis_.imports, std::back_inserter(names),
                             [abi](const std::string& name) { return !isExported(abi, name); });
        return names;
    }

    /// How the target serves a slot. Tcl 8.6 runs the binaries that were built for it by itself.
    Service serviceOf(const abi::Slot& slot) const {
        if (onTcl9_) {
            return abi::serviceIn(target_.version, slot);
        }
        const bool isNewer = slot.table == abi::Table::core && slot.number >= abi::tcl86SlotCount;
        if (isNewer && testsVersion(analysis_)) {
            return Service::host;
        }
        if (analysis_.abi == Abi::tclshim || (isNewer && target_.isLoadedByShim)) {
            return abi::serviceIn(abi::Version::tcl86, slot);
        }
        return isNewer ? Service::absent : Service::host;
    }

    void checkSlots() {
        const auto unserved = [this](Service service) {
            return slotsWhere([&](const abi::Slot& slot) {
                return serviceOf(slot) == service && !abi::isServed(service);
            });
        };
        note(faults, "uses ", unserved(Service::absent),
             ", which " + targetName() + (onTcl9_ ? " cannot serve" : " does not have"));
        // TIP 622 has such a binary load, and panic only if it gets as far as the call.
        note(doubts, "would panic on calling ", unserved(Service::compat16),
             ", which this TCL_NO_DEPRECATED build of tclshim leaves out");
        Names empty;
        for (const Function& function : analysis_.functions) {
            if (function.name.empty() && !testsVersion(analysis_)) {
                empty.push_back(nameOf(function));
            }
        }
        note(analysis_.callsEmptySlot ? faults : doubts, "uses ", empty,
             ", where Tcl 8.6 has no function");
    }

    void checkImports() {
        Names unserved;
        std::ranges::copy_if(analysis_.lookups, std::back_inserter(unserved),
                             [this](const std::string& name) {
                                 const abi::Slot* slot = abi::findExport86(name);
                                 return slot != nullptr && !abi::isServed(serviceOf(*slot));
                             });
        note(doubts, "may look up ", unserved, " with dlsym, and would panic on calling that");
        note(faults, "imports ", importsMissingFrom(Abi::tcl8), ", which Tcl 8.6 does not have");
    }

    void checkPrivateUse() {
        if (!onTcl9_) {
            return;
        }
        const Fit& fit = analysis_.fit;
        Names functions = slotsWhere(
            [this](const abi::Slot& slot) { return serviceOf(slot) == Service::privateStruct; });
        Names fields;
        for (const PrivateField& field : analysis_.privateFields) {
            fields.push_back(nameOf(field));
        }
        for (const std::string& use : fit.coveredUses) {
            std::erase(functions, use);
            std::erase(fields, use);
        }
        note(faults, "depends on Tcl 8.6's private structs, through ", functions, "");
        note(faults, "reaches into Tcl 8.6's private structs, at ", fields, "");
        if (fit.recipe != nullptr) {
            checkRecipe(fit, !functions.empty() || !fields.empty());
        }
    }

    void checkRecipe(const Fit& fit, bool hasOtherUses) {
        const std::string package(fit.recipe->package);
        if (hasOtherUses && fit.recipe->isAdvice()) {
            faults.push_back("is " + package + ", which no recipe can serve. Use a build of " +
                             package + " for Tcl 9");
        } else if (hasOtherUses) {
            faults.push_back("does not fit the recipe for " + package + ", because it " +
                             (fit.applies() ? "has those uses where the recipe does not expect them"
                                            : fit.obstacle));
        } else if (fit.applies() && target_.isLaterThanKnown) {
            faults.push_back("needs the recipe for " + package + ", which is checked only up to " +
                             targetName());
        } else if (fit.applies()) {
            notes.push_back(describeRecipe(*fit.recipe));
        }
    }

    void checkGuards() {
        Names places;
        for (const std::uint64_t address : analysis_.unguardable) {
            places.push_back(hexadecimal(address));
        }
        if (onTcl9_) {
            note(doubts, "may use a typePtr at ", places, ", where its code cannot be changed");
        }
    }

    // An extension with several requests falls back from one to the next.
    void checkRequests() {
        const std::string_view seen =
            abi::nameOf(analysis_.abi == Abi::tcl9 ? target_.version : abi::Version::tcl86);
        Names versions;
        for (const Request& request : analysis_.requests) {
            if (analysis_.isAbiAmbiguous || isMetBy(request, seen)) {
                if (request.isExact && request.version.size() > seen.size()) {
                    doubts.push_back("asks for exactly Tcl " + request.version);
                }
                return;
            }
            versions.push_back((request.isExact ? "exactly Tcl " : "Tcl ") + request.version);
        }
        note(faults, "asks for ", versions, "");
    }

    const Analysis& analysis_;
    Target target_;
    bool onTcl9_;
};

} // namespace

std::string nameOf(const Function& function) {
    if (!function.name.empty()) {
        return std::string(function.name);
    }
    return std::string(abi::nameOf(function.table)) + " slot " + std::to_string(function.number);
}

std::string nameOf(const PrivateField& field) {
    return std::string(field.owner) + "+" + std::to_string(field.offset);
}

std::string joinReasons(const Verdict& verdict) {
    std::string text;
    for (const std::string& reason : verdict.reasons) {
        text += (text.empty() ? "it " : "; it ") + reason;
    }
    return text;
}

std::string describeRecipe(const Recipe& recipe) {
    const Names disabled(recipe.disabledCommands.begin(), recipe.disabledCommands.end());
    return "runs by the recipe for " + std::string(recipe.package) +
           (disabled.empty() ? "" : ", which disables " + listOf(disabled));
}

Verdict judge(const Analysis& analysis, Target target) {
    Judge own(analysis, target);
    own.run();
    if (analysis.initFunctions.empty() && !analysis.hasRun) {
        own.doubts.emplace_back(
            "exports no init function under a C name, so `load` cannot start it");
    }
    for (const Analysis& helper : analysis.helpers) {
        Judge other(helper, target);
        other.run();
        const std::string prefix = "needs " + helper.path.filename().string() + ", which ";
        for (Names Judge::*list : {&Judge::faults, &Judge::doubts, &Judge::notes}) {
            for (const std::string& sentence : other.*list) {
                (own.*list).push_back(prefix + sentence);
            }
        }
    }
    if (!own.faults.empty()) {
        return {Outcome::fails, std::move(own.faults), {}};
    }
    return {own.doubts.empty() ? Outcome::works : Outcome::unknown, std::move(own.doubts),
            std::move(own.notes)};
}

} // namespace tclshim::analysis
