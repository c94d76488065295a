// Converts between the two types of command procedure. Old code knows only Tcl_ObjCmdProc, whose
// word count is an int, and Tcl 9.1 calls only Tcl_ObjCmdProc2, whose count is a Tcl_Size.
//
// A procedure and its counterpart take the same client data. Converting one and converting the
// result back gives the original, so old code can compare, save and restore procedures as in 8.6.
#pragma once

#include "abi/types9.hpp"

namespace tclshim::bridge {

/// Null gives null, in both directions.
Tcl_ObjCmdProc* asObjProc(tcl9::Tcl_ObjCmdProc2* procedure);
tcl9::Tcl_ObjCmdProc2* asObjProc2(Tcl_ObjCmdProc* procedure);

} // namespace tclshim::bridge
