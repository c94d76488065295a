// The built-in commands and the variables of Tcl 9, reached so that no script can notice. A program
// may have redefined or traced any command or variable, and must not see tclshim use it.
#pragma once

#include "host/interception.hpp"

namespace tclshim::host {

namespace builtIn {
inline PerLife<Original> infoCmdtype;
inline PerLife<Original> infoCommands;
inline PerLife<Original> infoCoroutine;
inline PerLife<Original> infoGlobals;
inline PerLife<Original> infoScript;
inline PerLife<Original> interp;
inline PerLife<Original> namespaceChildren;
inline PerLife<Original> package;
inline PerLife<Original> source;
} // namespace builtIn

/// Fills in the commands above. Throws std::runtime_error if this Tcl 9 lacks one.
void findBuiltIns(Tcl_Interp* interp);

/// The text of what Original::ask gives, which is empty if the command fails.
std::string askText(Tcl_Interp* interp, const Original& command,
                    std::initializer_list<std::string_view> arguments = {});

/// The value of a global or namespace variable, read without running its traces. It is null if the
/// variable is unset or is an array.
Tcl_Obj* peekVariable(Tcl_Interp* interp, const char* name);

} // namespace tclshim::host
