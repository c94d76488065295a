// Old code that asks for Tcl's version is told that it is 8.6.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Succeeds if Tcl 8.6 meets one of the requirements, or there are none. The error is Tcl's own.
int requireTcl86(Tcl_Interp* interp, std::span<Tcl_Obj* const> requirements);

/// Makes 8.6's patch level the interpreter's result. Returns TCL_OK.
int answerAsTcl86(Tcl_Interp* interp);

} // namespace tclshim::dialect
