// Inside a namespace, 8.6 looks for a variable globally too, and old scripts rely on that as they
// load: `namespace eval x {if {$tcl_platform(os) ...`. Tcl 9 does not.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Between these two calls, code in a namespace also finds Tcl's own global variables (env, tcl_*
/// and auto_*), and global ones with a relative qualified name such as a::b. Other simple names
/// keep Tcl 9's rule, under which a namespace cannot overwrite the user's globals.
void startGlobalFallback(Tcl_Interp* interp);
void stopGlobalFallback(Tcl_Interp* interp);

} // namespace tclshim::dialect
