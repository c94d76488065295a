// `tclshim conform` tests the stubs table that an extension receives against the TIP 622 ABI.
#pragma once

#include "tools/status.hpp"

#include <string>

namespace tclshim::tools {

struct ConformOptions {
    std::string tclsh; ///< If this is empty, the command looks for a Tcl 9.
    bool withoutShim = false;
    bool json = false;
    std::string junit; ///< The JUnit report to write, or empty for none.
    int timeout = 5;   ///< Seconds after which a call counts as hung.
};

Status conform(const ConformOptions& options);

} // namespace tclshim::tools
