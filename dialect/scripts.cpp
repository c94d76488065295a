#include "dialect/scripts.hpp"

#include "dialect/embedded.hpp"
#include "dialect/old_forms.hpp"
#include "dialect/provenance.hpp"
#include "dialect/source_hook.hpp"
#include "host/log.hpp"

#include <algorithm>

namespace tclshim::dialect {
namespace {

/// The rows of one kind in the interpreter's quirks, each without its first word.
std::vector<host::Words> quirksOfKind(const host::Ref& quirks, std::string_view kind) {
    std::vector<host::Words> rows;
    for (Tcl_Obj* row : host::elementsOf(quirks)) {
        const host::Words words = host::elementsOf(row);
        if (words.size() > 1 && host::text(words[0]) == kind) {
            rows.push_back(words.subspan(1));
        }
    }
    return rows;
}

host::Ref quirksOf(Tcl_Interp* interp) {
    return host::Ref(common::Tcl_GetVar2Ex(interp, "::tclshim::quirks", nullptr, 0));
}

} // namespace

int defineQuirks(Tcl_Interp* interp) {
    return host::evaluate(interp, embedded::quirks);
}

bool isInstalledIn(Tcl_Interp* interp) {
    return Provenance::of(interp) != nullptr;
}

int installScripts(Tcl_Interp* interp) {
    Provenance::install(interp);
    hookSource(interp);
    allowOldForms(interp);
    const int code = defineQuirks(interp);
    if (code == TCL_OK) {
        tcl9::Tcl_ResetResult(interp);
    }
    return code;
}

int requireTcl86(Tcl_Interp* interp, std::span<Tcl_Obj* const> requirements) {
    if (requirements.empty()) {
        return TCL_OK;
    }
    std::vector<Tcl_Obj*> words{host::newString("::package"), host::newString("vsatisfies"),
                                host::newString(TCL_PATCH_LEVEL)};
    words.insert(words.end(), requirements.begin(), requirements.end());
    if (host::invoke(interp, words) != TCL_OK) {
        return TCL_ERROR;
    }
    // Patch releases add no functions, so a binary from a later one than ours is served too.
    const auto startsAtAPatch = [](Tcl_Obj* requirement) {
        const std::string_view range = host::text(requirement);
        return range.starts_with(TCL_VERSION ".") && range.find('-') >= range.size() - 1;
    };
    if (host::text(host::result(interp)) == "1" ||
        std::ranges::any_of(requirements, startsAtAPatch)) {
        tcl9::Tcl_ResetResult(interp);
        return TCL_OK;
    }
    std::string message = "version conflict for package \"Tcl\": have " TCL_PATCH_LEVEL ", need";
    for (Tcl_Obj* requirement : requirements) {
        const std::string_view range = host::text(requirement);
        const std::string_view lowest = range.substr(0, range.find('-'));
        const bool isExact =
            range.size() > lowest.size() && range.substr(lowest.size() + 1) == lowest;
        message.append(isExact ? " exactly " : " ").append(isExact ? lowest : range);
    }
    return host::fail(interp, message, {"TCL", "PACKAGE", "VERSIONCONFLICT"});
}

bool isTrusted(Tcl_Interp* interp, std::string_view file) {
    if (interp == nullptr) {
        return false;
    }
    const std::string name(file);
    const host::Ref quirks = quirksOf(interp);
    const bool isFound = std::ranges::any_of(quirksOfKind(quirks, "trust"), [&](host::Words row) {
        return common::Tcl_StringCaseMatch(name.c_str(), host::text(row[0]).data(), 0) != 0;
    });
    if (isFound) {
        host::log(name + ": quirk: trust");
    }
    return isFound;
}

int applyPatches(Tcl_Interp* interp, std::string_view package) {
    const host::Ref quirks = quirksOf(interp);
    for (const host::Words row : quirksOfKind(quirks, "patch")) {
        if (row.size() != 2 || host::text(row[0]) != package) {
            continue;
        }
        host::log(std::string(package) + ": quirk: patch");
        const host::Ref result(host::result(interp));
        if (tcl9::Tcl_EvalObjEx(interp, row[1], TCL_EVAL_GLOBAL) != TCL_OK) {
            return TCL_ERROR;
        }
        host::setResult(interp, result);
    }
    return TCL_OK;
}

OldScriptScope::OldScriptScope(Tcl_Interp* interp) {
    if (auto provenance = Provenance::of(interp)) {
        const Scope* outer = provenance->innermost();
        Scope::Traits traits{.isOld = true};
        if (outer != nullptr && outer->traits().isOld) {
            traits.home = outer->traits().home;
        }
        scope_ = std::make_unique<Scope>(std::move(provenance), std::move(traits));
    }
}

OldScriptScope::~OldScriptScope() = default;

} // namespace tclshim::dialect
