// Finds the constructs of a script that the rules of dialect/rules.md are about.
//
// Many changes depend on values that are known only when the script runs. A construct is reported
// only where the script's own text shows that its meaning changes, or makes that likely.
#pragma once

#include "host/host.hpp"

#include <string>
#include <tuple>
#include <vector>

namespace tclshim::tools {

struct Finding {
    std::size_t offset;
    std::string_view rule;
    std::string code; ///< The start of the construct, on one line.

    bool operator<(const Finding& other) const {
        return std::tie(offset, rule) < std::tie(other.offset, other.rule);
    }
};

/// In the order of their offsets. Throws dialect::TooDeep. This changes the interpreter's result.
std::vector<Finding> findChanges(Tcl_Interp* interp, const std::string& script);

} // namespace tclshim::tools
