// `tclshim diff`: the ABIs of two Tcl versions, side by side.
#pragma once

#include "tools/status.hpp"

#include <string>

namespace tclshim::tools {

struct DiffOptions {
    std::string from;
    std::string to;
    bool json = false;
};

/// Status::no where `to` breaks binaries that were built for `from`.
Status diff(const DiffOptions& options);

} // namespace tclshim::tools
