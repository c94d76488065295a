// Intercepts `package`, so that `package require` finds old packages.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::package {

void hookPackage(Tcl_Interp* interp);

} // namespace tclshim::package
