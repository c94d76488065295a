#include "dialect/version.hpp"

#include "host/built_ins.hpp"

#include <algorithm>
#include <vector>

namespace tclshim::dialect {

int requireTcl86(Tcl_Interp* interp, std::span<Tcl_Obj* const> requirements) {
    if (requirements.empty()) {
        return TCL_OK;
    }
    std::vector<Tcl_Obj*> words{host::newString("package"), host::newString("vsatisfies"),
                                host::newString(TCL_PATCH_LEVEL)};
    words.insert(words.end(), requirements.begin(), requirements.end());
    const host::Ref owner(host::newList(words));
    if ((*host::builtIn::package)(interp, words) != TCL_OK) {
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

int answerAsTcl86(Tcl_Interp* interp) {
    host::setResult(interp, host::newString(TCL_PATCH_LEVEL));
    return TCL_OK;
}

} // namespace tclshim::dialect
