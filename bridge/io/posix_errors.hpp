// 8.6's words for the errors of the system, which scripts match in messages and in errorCode.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Call this after a function of Tcl 9's has failed. If the result ends in Tcl 9's words for an
/// error of the system, this puts 8.6's words there and in the error code. `interp` may be null.
[[gnu::cold]] void rewordPosixError(Tcl_Interp* interp);

/// Passes on a function's result, after a call of rewordPosixError if it is TCL_ERROR.
inline int reworded(Tcl_Interp* interp, int code) {
    if (code == TCL_ERROR) {
        rewordPosixError(interp);
    }
    return code;
}

/// Passes on a function's result, after a call of rewordPosixError if it is null.
template <typename Result>
Result* reworded(Tcl_Interp* interp, Result* result) {
    if (result == nullptr) {
        rewordPosixError(interp);
    }
    return result;
}

} // namespace tclshim::bridge
