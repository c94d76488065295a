// The C++ side of choose.tcl and search.tcl, which an interpreter reads when it first needs them.
#pragma once

#include "host/host.hpp"

namespace tclshim::package {

/// Schedules choose.tcl's `choose` in Tcl's non-recursive engine, to run once the caller returns.
int startChoosing(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Obj* requirements);

} // namespace tclshim::package
