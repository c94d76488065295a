// Compiling regular expressions, with 8.6's words for a pattern that is wrong.

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

#include <string>

namespace tclshim::bridge {
namespace {

/// Returns `result`, having reworded the interpreter's error if the result is `failure`.
template <typename Result>
Result rewordedIf(Result failure, Tcl_Interp* interp, Result result) {
    constexpr std::string_view startIn9 = "cannot compile regular expression pattern: ";
    if (result != failure || interp == nullptr ||
        !host::text(host::result(interp)).starts_with(startIn9)) [[likely]] {
        return result;
    }
    std::string reason(host::text(host::result(interp)).substr(startIn9.size()));
    if (reason == "invalid quantifier operand") {
        reason = "quantifier operand invalid";
        host::fail(interp, reason, {"REGEXP", "REG_BADRPT", reason});
    }
    host::setResult(interp,
                    host::newString("couldn't compile regular expression pattern: " + reason));
    return result;
}

} // namespace

Tcl_RegExp Tcl_RegExpCompile(Tcl_Interp* interp, const char* pattern) {
    return rewordedIf<Tcl_RegExp>(nullptr, interp,
                                  tcl9::Tcl_RegExpCompile(interp, Joined(pattern)));
}

Tcl_RegExp Tcl_GetRegExpFromObj(Tcl_Interp* interp, Tcl_Obj* pattern, int flags) {
    return rewordedIf<Tcl_RegExp>(nullptr, interp,
                                  tcl9::Tcl_GetRegExpFromObj(interp, pattern, flags));
}

int Tcl_RegExpMatch(Tcl_Interp* interp, const char* text, const char* pattern) {
    return rewordedIf(-1, interp, tcl9::Tcl_RegExpMatch(interp, Joined(text), Joined(pattern)));
}

int Tcl_RegExpMatchObj(Tcl_Interp* interp, Tcl_Obj* text, Tcl_Obj* pattern) {
    return rewordedIf(-1, interp, tcl9::Tcl_RegExpMatchObj(interp, text, pattern));
}

} // namespace tclshim::bridge
