// Generating the string representation of a Tcl_Obj whose Tcl_ObjType is an old extension's.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::bridge {

/// Calls an old extension's updateStringProc and corrects two things in what it leaves. It sets
/// only the low 32 bits of Tcl 9's length field, and it may write a character above U+FFFF as two
/// 3-byte surrogates, where Tcl 9 expects one 4-byte sequence.
void updateString(Tcl_UpdateStringProc* procedure, Tcl_Obj* value);

/// Returns an updateStringProc that Tcl 9 can call safely: it runs `procedure` through
/// updateString. A null procedure gives null.
Tcl_UpdateStringProc* safeUpdateString(Tcl_UpdateStringProc* procedure);

} // namespace tclshim::bridge
