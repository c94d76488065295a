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
    constexpr std::pair<std::string_view, std::string_view> changes[] = {
        {"cannot compile regular", "couldn't compile regular"},
        {"invalid quantifier operand", "quantifier operand invalid"}};
    if (result == failure && interp != nullptr) [[unlikely]] {
        std::string message(host::text(host::result(interp)));
        for (const auto& [in9, in86] : changes) {
            if (const std::size_t at = message.find(in9); at != std::string::npos) {
                message.replace(at, in9.size(), in86);
            }
        }
        host::setResult(interp, host::newString(message));
    }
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
