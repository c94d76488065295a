// Finds the Tcl that tclshim was loaded into.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::host {

/// Fills in host::state and abi::hostSlots from this interpreter. Call it before anything else,
/// once in each life of the host. If tclshim cannot run in this Tcl, it returns TCL_ERROR, with the
/// cause as the interpreter's result. Nothing of Tcl's may be called after that.
int findHost(Tcl_Interp* interp);

/// A function that the host library exports but leaves out of its tables. Panics if there is none.
void* hostExport(const char* name);

} // namespace tclshim::host
