// Tilde expansion in file names, which 8.6 does everywhere and Tcl 9 does only on request.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Returns the path that 8.6 takes `name` for, in which a leading ~ stands for a home folder. If
/// there is no such user, returns null and leaves an error in `interp`.
host::Ref pathNamed(Tcl_Interp* interp, const char* name);

/// Expands a leading ~ in a Tcl_Obj. `path` owns the Tcl_Obj that is returned. If there is no ~ or
/// no such user, returns `path` itself.
Tcl_Obj* expanded(Tcl_Obj* path);

} // namespace tclshim::bridge
