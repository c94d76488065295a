// Tcl's own commands, wherever a script has put them.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::stubs {

/// The procedure behind one of Tcl's own global commands, even if a script has replaced it.
Tcl_ObjCmdProc* findHostCommand(Tcl_Interp* interp, const char* name);

/// On Tcl 9, gives that command another procedure. It may be hidden, or renamed within the global
/// namespace, as it is by a script that wraps it.
void replaceHostCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* original,
                        Tcl_ObjCmdProc* replacement);

} // namespace tclshim::stubs
