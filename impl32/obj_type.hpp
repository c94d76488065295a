// The value type "utf32string".
#pragma once

#include "abi/types86.hpp"

namespace tclshim::impl32 {

/// It is not registered with the host.
const Tcl_ObjType* objType();

} // namespace tclshim::impl32
