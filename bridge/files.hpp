// File names.
#pragma once

#include "abi/host.hpp"

namespace tclshim::bridge {

/// The path that 8.6 takes a name for: a leading ~ is a home folder. Null, with an error in
/// `interp`, if there is no such user.
host::Ref pathNamed(Tcl_Interp* interp, const char* name);

} // namespace tclshim::bridge
