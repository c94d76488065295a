// The value type "string", which is UTF-16.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::compat16 {

/// It is not registered with the host, which has a type of its own by that name.
const Tcl_ObjType* objType();

} // namespace tclshim::compat16
