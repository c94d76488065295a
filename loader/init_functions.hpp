// Keeps the error message of an init function that fails.
//
// Old code leaves its message in interp->result, directly or through Tcl_SetResult. Tcl 9.0.4 and
// 9.1 take any text there for a stub library's complaint, and `load` replaces it with "this
// extension is compiled for Tcl 8.x". So each init function runs in a wrapper, which moves the
// message to the Tcl_Obj result before `load` looks.
#pragma once

#include "abi/types86.hpp"
#include "loader/image.hpp"

#include <string>

namespace tclshim::loader {

/// Returns the wrapper around an init function. A null function gives null.
Tcl_PackageInitProc* keepingMessage(Tcl_PackageInitProc* init);

/// Makes `load` find the wrappers in place of the library's PREFIX_Init and PREFIX_SafeInit.
void wrapInitFunctions(const MappedImage& image, const std::string& prefix);

} // namespace tclshim::loader
