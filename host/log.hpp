// TCLSHIM_LOG: what the shim found and what it did about it, on standard error.
#pragma once

#include <string_view>

namespace tclshim::host {

/// Whether an environment variable is set to anything but "" or "0".
bool isSwitchedOn(const char* variable);

/// Whether TCLSHIM_LOG was switched on when this was first called.
bool logging();

/// Prints one line, after "tclshim: ", if logging is on.
void log(std::string_view message);

} // namespace tclshim::host
