// Numbers as 8.6 reads them.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Returns a Tcl_Obj in which Tcl 9 finds the integer, of any size, that 8.6 would find in `value`.
/// If 8.6 would find none, returns null and leaves an error in `interp`.
host::Ref integerAs86(Tcl_Interp* interp, Tcl_Obj* value);

} // namespace tclshim::bridge
