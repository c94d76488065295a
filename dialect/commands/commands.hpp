// Tcl 9's commands, as old code sees them.
//
// Each command that 8.6 runs differently is intercepted (see host/interception.hpp), and asks first
// whether its caller is old. Tcl compiles some commands to instructions that call no procedure. In
// Tcl 9 code it goes on doing so. In old code, such a command is compiled as a call wherever the
// instructions could give another answer than 8.6.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Call this once for each interpreter, just before its first old code runs. A program that has
/// none so keeps Tcl's own procedures.
void serveCommands(Tcl_Interp* interp);

/// Intercepts the commands that start threads, if the package Thread has made them by now.
void serveThreadCommands(Tcl_Interp* interp);

/// A resolver that gives old code the commands that Tcl 9 lacks, and hides them from Tcl 9 code.
int resolveRemovedCommand(Tcl_Interp* interp, const char* name, Tcl_Namespace* context, int flags,
                          Tcl_Command* command);

} // namespace tclshim::dialect
