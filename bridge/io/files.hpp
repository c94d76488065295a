// File names.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// The path that 8.6 takes a name for: a leading ~ is a home folder. Null, with an error in
/// `interp`, if there is no such user.
host::Ref pathNamed(Tcl_Interp* interp, const char* name);

/// The same for a value, which owns the answer. If there is no such user, it is the answer.
Tcl_Obj* expanded(Tcl_Obj* path);

} // namespace tclshim::bridge
