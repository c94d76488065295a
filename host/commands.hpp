// Tcl's own commands, wherever a script has put them.
#pragma once

#include "host/interception.hpp"

namespace tclshim::host {

/// The procedure behind one of Tcl's own global commands, even if a script has replaced it.
/// Throws std::runtime_error if this Tcl has none.
host::Procedure findHostCommand(Tcl_Interp* interp, const char* name);

/// On Tcl 9, gives that command another procedure. It may be hidden, or renamed within the global
/// namespace, as it is by a script that wraps it.
void replaceHostCommand(Tcl_Interp* interp, const char* name, host::Procedure original,
                        host::Interceptor replacement);

} // namespace tclshim::host
