#include "dialect/quirks.hpp"

#include "dialect/embedded.hpp"
#include "host/lists.hpp"
#include "host/log.hpp"

#include <algorithm>

namespace tclshim::dialect {
namespace {

constexpr const char* quirksVariable = "::tclshim::quirks";

/// The rows of quirks.txt, which follow its comment and an empty line.
Tcl_Obj* newBuiltInQuirks() {
    return host::newString(embedded::quirks.substr(embedded::quirks.find("\n\n") + 1));
}

} // namespace

void defineQuirks(Tcl_Interp* interp) {
    if (tcl9::Tcl_GetVar2Ex(interp, quirksVariable, nullptr, TCL_GLOBAL_ONLY) == nullptr) {
        tcl9::Tcl_SetVar2Ex(interp, quirksVariable, nullptr, newBuiltInQuirks(), TCL_GLOBAL_ONLY);
    }
}

std::vector<Quirk> quirksOfKind(Tcl_Interp* interp, std::string_view kind) {
    // Looking up a variable that does not exist changes the error code.
    const bool exists =
        !host::isTcl9() ||
        tcl9::Tcl_FindNamespaceVar(interp, quirksVariable, nullptr, TCL_GLOBAL_ONLY) != nullptr;
    const host::Ref rows(
        exists ? common::Tcl_GetVar2Ex(interp, quirksVariable, nullptr, TCL_GLOBAL_ONLY)
               : newBuiltInQuirks());
    std::vector<Quirk> quirks;
    for (Tcl_Obj* row : host::elementsOf(rows)) {
        const host::Words words = host::elementsOf(row);
        if (words.size() > 1 && host::text(words[0]) == kind) {
            quirks.push_back({std::string(host::text(words[1])), host::Ref(row)});
        }
    }
    return quirks;
}

bool hasQuirk(Tcl_Interp* interp, std::string_view kind, const std::string& name) {
    const std::vector<Quirk> quirks = quirksOfKind(interp, kind);
    const auto found = std::ranges::find_if(quirks, [&](const Quirk& quirk) {
        return common::Tcl_StringCaseMatch(name.c_str(), quirk.subject.c_str(), 0) != 0;
    });
    if (found != quirks.end()) {
        host::log(name + ": quirk: " + std::string(host::text(found->row)));
    }
    return found != quirks.end();
}

bool isTrusted(Tcl_Interp* interp, std::string_view file) {
    return interp != nullptr && hasQuirk(interp, "trust", std::string(file));
}

int applyPatches(Tcl_Interp* interp, std::string_view package) {
    for (const Quirk& quirk : quirksOfKind(interp, "patch")) {
        const host::Words words = host::elementsOf(quirk.row);
        if (words.size() != 3 || quirk.subject != package) {
            continue;
        }
        host::log(quirk.subject + ": quirk: patch");
        const host::Ref result(host::result(interp));
        if (tcl9::Tcl_EvalObjEx(interp, host::Ref(words[2]), TCL_EVAL_GLOBAL) != TCL_OK) {
            return TCL_ERROR;
        }
        host::setResult(interp, result);
    }
    return TCL_OK;
}

} // namespace tclshim::dialect
