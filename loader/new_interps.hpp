// On Tcl 9, one `package require tclshim` also serves the interpreters that are made after it.
#pragma once

#include "abi/types86.hpp"

#include <string>

namespace tclshim::loader {

/// Has Tcl_Init load tclshim into every interpreter of the process: children, and those of threads.
void serveInitialisedInterps();

/// Safe children never run Tcl_Init. So this makes the interpreter's `interp create` intercept the
/// hidden `load` of each safe child. It also makes a child old if old code has created it.
void serveSafeChildren(Tcl_Interp* interp);

/// On the drop-in, has `initialise` run in each interpreter of the program, and gives each the
/// script library in this folder.
void serveProgram(Tcl_PackageInitProc* initialise, std::string scriptLibrary);

} // namespace tclshim::loader
