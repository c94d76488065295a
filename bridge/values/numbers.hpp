// Numbers as 8.6 reads them.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Returns a Tcl_Obj in which Tcl 9 finds the integer, of any size, that 8.6 would find in `value`.
/// If 8.6 would find none, returns null and leaves an error in `interp`.
host::Ref integerAs86(Tcl_Interp* interp, Tcl_Obj* value);

/// Takes a Tcl_Obj of the type "int" or "double" that has a string representation. Removes the type
/// if 8.6 might not have found the same number in that string, as in "010" or "1_000".
void dropNumberIfNotIn86(Tcl_Obj* value);

} // namespace tclshim::bridge
