// `tclshim exec` runs a program that is linked to Tcl 8.6 on Tcl 9, through the drop-in.
#pragma once

#include "tools/status.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

struct ExecOptions {
    std::string tclsh; ///< If this is empty, the command looks for a Tcl 9.
    std::string program;
    std::vector<std::string> arguments;
};

/// Replaces this process with the program, which so inherits the streams, receives the signals and
/// sets the exit code.
Status exec(const ExecOptions& options);

} // namespace tclshim::tools
