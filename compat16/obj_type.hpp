// Gives other folders tclshim's Tcl_ObjType "string", which the UTF-16 functions convert a Tcl_Obj
// to.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::compat16 {

/// This Tcl_ObjType is not registered with the host, which has one of its own with the same name.
const Tcl_ObjType* objType();

} // namespace tclshim::compat16
