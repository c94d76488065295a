// `load`, `unload` and `tclshim::load`. The host's own commands do the loading and keep the books,
// so `info loaded` stays true; these get an old binary and its interpreter ready around them.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::loader {

/// Finds the host's own `load` and `unload`. Call it once in each life of the host.
void findLoadCommands(Tcl_Interp* interp);

/// Makes an interpreter's `load` and `unload`, hidden or not, serve old binaries too.
void hookLoadCommands(Tcl_Interp* interp);

/// tclshim::load FILE ?PREFIX? ?INTERP?
int loadThroughShim(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv);

} // namespace tclshim::loader
