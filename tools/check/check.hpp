// tclshim check: tells where extensions will work, without running them.
#pragma once

#include "tools/status.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

struct CheckOptions {
    std::vector<std::string> paths;
    std::string tclVersion = "9.0";
    bool withoutShim = false;
    bool json = false;
    bool scripts = false;
    std::string tclsh; ///< For scripts. If this is empty, the command looks for a Tcl 9.
};

Status check(const CheckOptions& options);

} // namespace tclshim::tools
