// Gives other folders the Tcl_ObjType "utf32string", which the UTF-32 functions convert a Tcl_Obj
// to.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::impl32 {

/// This Tcl_ObjType is not registered with the host, so Tcl_GetObjType does not find it.
const Tcl_ObjType* objType();

} // namespace tclshim::impl32
