// Numbers as 8.6 reads them.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// A value in which Tcl 9 finds the integer, of any size, that 8.6 finds in this one. Null, with an
/// error in `interp`, if there is none.
host::Ref integerAs86(Tcl_Interp* interp, Tcl_Obj* value);

} // namespace tclshim::bridge
