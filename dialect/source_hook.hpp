// Intercepts `source`, so that an old package's file is read and run as Tcl 8.6 would.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::dialect {

void hookSource(Tcl_Interp* interp);

} // namespace tclshim::dialect
