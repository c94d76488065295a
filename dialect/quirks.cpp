#include "dialect/quirks.hpp"

#include "dialect/embedded.hpp"
#include "host/lists.hpp"
#include "host/log.hpp"

#include <algorithm>
#include <string>
#include <vector>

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

} // namespace tclshim::dialect
