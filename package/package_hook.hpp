// Intercepts `package` and `source`, so that `package require` finds old packages.
#pragma once

#include "host/interception.hpp"

namespace tclshim::package {

/// The handler of `package`.
int packageCommand(const host::Original& original, Tcl_Interp* interp, host::Words words);

void hookPackage(Tcl_Interp* interp);

} // namespace tclshim::package
