// The main program of a shell such as tclsh8.6. Tcl 9's own runs it.
#pragma once

#include "abi/types86.hpp"

#undef Tcl_Main // Tcl 8.6 has both this macro and a function.

namespace tclshim::loader {

void Tcl_MainEx(int argc, char** argv, Tcl_AppInitProc* appInit, Tcl_Interp* interp);
void Tcl_Main(int argc, char** argv, Tcl_AppInitProc* appInit);

} // namespace tclshim::loader
