// File names as arguments of commands. To 8.6 a leading ~ is a home folder, and a leading // is /.
#pragma once

#include "dialect/commands/serve.hpp"

namespace tclshim::dialect {

/// Replaces the words from `first` to `last` with the names that Tcl 9 has for the same files.
/// Returns false if one names a user who does not exist, with an error in `interp` unless that is
/// null.
bool expandPaths(Tcl_Interp* interp, Arguments& arguments, std::size_t first, std::size_t last);

} // namespace tclshim::dialect
