// Making the string of a value whose type is an old extension's.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::bridge {

/// Calls an extension's updateStringProc, which sets only half of Tcl 9's length and may spell a
/// character as two halves, and puts both right.
void updateString(Tcl_UpdateStringProc* procedure, Tcl_Obj* value);

/// An updateStringProc that does that.
Tcl_UpdateStringProc* safeUpdateString(Tcl_UpdateStringProc* procedure);

} // namespace tclshim::bridge
