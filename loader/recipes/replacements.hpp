// The functions that run in place of a package's own. Each has the prototype of the one that it
// replaces, and calls Tcl by 8.6's contract, as that one did.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::loader {

namespace expect {
struct CommandRow;
void createCommands(Tcl_Interp* interp, const CommandRow* rows);
void startDebugger(Tcl_Interp* interp, int isImmediate);
} // namespace expect

namespace tclx {
int createCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure, void* data,
                  Tcl_CmdDeleteProc* deleteProc, int flags);
Tcl_Obj* saveError(Tcl_Interp* interp);
void restoreError(Tcl_Interp* interp, Tcl_Obj* saved);
void disableCmdtrace(Tcl_Interp* interp);
void disableProfile(Tcl_Interp* interp);
} // namespace tclx

namespace blt {
struct ParseValue;
int parseNestedCommand(Tcl_Interp* interp, const char* script, int flags, const char** end,
                       ParseValue* output);
Tcl_Namespace* namespaceOfVariable(Tcl_Interp* interp, const char* name);
} // namespace blt

} // namespace tclshim::loader
