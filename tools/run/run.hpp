// `tclshim run`: a script in a real tclsh, with the shim on.
#pragma once

#include "tools/status.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

struct RunOptions {
    std::string tclsh;    ///< Empty for Tcl 9.
    std::string encoding; ///< Empty for that tclsh's default.
    std::string script;
    std::vector<std::string> arguments;
};

/// Becomes the tclsh, so that streams, signals and the exit code need no passing on.
Status run(const RunOptions& options);

} // namespace tclshim::tools
