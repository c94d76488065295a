// `tclshim diff` compares the ABIs of two Tcl versions.
#pragma once

#include "tools/status.hpp"

#include <string>

namespace tclshim::tools {

struct DiffOptions {
    std::string from;
    std::string to;
    bool json = false;
};

/// Prints the changes. Returns Status::no if `to` breaks binaries that were built for `from`.
Status diff(const DiffOptions& options);

} // namespace tclshim::tools
