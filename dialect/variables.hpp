// What old code finds when it looks up a variable.
//
// - Where a namespace lacks a variable, 8.6 goes on to look in the global one. Tcl 9 does not.
// - tcl_version and tcl_patchLevel say 8.6.
// - tcl_precision and tcl_platform(threaded) exist.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Call this once for each interpreter, before its first old code.
void serveVariables(Tcl_Interp* interp);

} // namespace tclshim::dialect
