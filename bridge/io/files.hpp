// Tilde expansion in file names, which 8.6 does everywhere and Tcl 9 does only on request.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Drops all but one of the slashes that a path starts with. Tcl 9 takes "//name" for a root of its
/// own. That of its zip file system is left alone.
std::string_view withSingleRoot(std::string_view path);

/// Returns the path that 8.6 takes `name` for, in which a leading ~ stands for a home folder. If
/// there is no such user, returns null and leaves an error in `interp`.
host::Ref pathNamed(Tcl_Interp* interp, const char* name);

/// pathNamed for a Tcl_Obj. `path` owns the Tcl_Obj that is returned. If there is nothing to
/// change, or no such user, returns `path` itself.
Tcl_Obj* expanded(Tcl_Obj* path);

} // namespace tclshim::bridge
