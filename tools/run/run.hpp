// `tclshim run` runs a script in a real tclsh, with the shim on.
#pragma once

#include "tools/status.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

struct RunOptions {
    std::string tclsh;    ///< If this is empty, the command looks for a Tcl 9.
    std::string encoding; ///< If this is empty, that tclsh's default applies.
    std::string dialect;  ///< "8.6" to treat the whole program as old, or else empty.
    std::string script;
    std::vector<std::string> arguments;
};

/// Replaces this process with the tclsh, which so inherits the streams, receives the signals and
/// sets the exit code.
Status run(const RunOptions& options);

} // namespace tclshim::tools
