// Finds the Tcl that tclshim was loaded into.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::bridge {

/// Fills in host::state and abi::hostSlots from this interpreter. Call it once, before anything
/// else. Gives the reason if this Tcl is neither 8.6 nor 9, and null otherwise.
const char* findHost(Tcl_Interp* interp);

/// A function that the host library exports but leaves out of its tables. Panics if there is none.
void* hostExport(const char* name);

} // namespace tclshim::bridge
