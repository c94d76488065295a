// The differences between the languages of Tcl 8.6 and Tcl 9. They are the rows of the tables in
// dialect/rules.md, which is also their page of the manual.
#pragma once

#include <string>

namespace tclshim::tools {

struct Rule {
    std::string name;
    std::string change;
    std::string remedy;
    bool isRestored; ///< The dialect gives old code 8.6's answer.
};

/// Throws Trouble if there is none of that name.
const Rule& ruleNamed(std::string_view name);

} // namespace tclshim::tools
