// What recipes share for creating and disabling a package's commands.
#pragma once

#include "abi/types86.hpp"

#include <string>
#include <vector>

namespace tclshim::loader {

/// The names under which Expect and TclX create a command, given their flags for it. One is its
/// own, unless the current or the global namespace has such a command already. The other is that
/// name after `prefix` and an underscore, unless it starts with `prefix` anyway.
std::vector<std::string> namesForCommand(Tcl_Interp* interp, const char* name,
                                         std::string_view prefix, int flags);

/// Leaves the error that says why a command does not run. Returns TCL_ERROR.
int failDisabled(Tcl_Interp* interp, std::string_view package, std::string_view command);

} // namespace tclshim::loader
