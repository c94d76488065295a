// Starts tclshim in a process and in an interpreter.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::package {

/// Finds and verifies the host, and builds the tables, unless that has been done in this life.
int beginLife(Tcl_Interp* interp);

/// What loading the package does. It may be called again for the same interpreter.
int initialise(Tcl_Interp* interp);

} // namespace tclshim::package
