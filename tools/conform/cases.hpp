// The test cases of `tclshim conform`: the calls that it makes, and the answers that it accepts.
#pragma once

#include "abi/registry.hpp"
#include "tools/conform/question.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

/// The tclsh that is being tested, with or without the shim.
struct Subject {
    std::string tclsh;
    bool withShim;
    std::string version; ///< The result of `info patchlevel`.

    bool isTcl9() const { return !version.starts_with("8."); }
};

struct Case {
    Question question;
    const abi::Slot* slot; ///< To test a table's magic number, this is any slot of the table.
    std::string arguments;
    std::string input; ///< The kind of input. cases/README.md lists them.
    std::string expected;
    std::string source; ///< Where the expected answer comes from: a Tcl, or the specification.

    /// The heading under which the report counts this case.
    std::string_view group() const;
    std::string describe() const;
    bool appliesTo(const Subject& subject) const;
    bool accepts(const std::string& actual) const;
};

/// Returns the cases that are derived from the slot registry, followed by those in cases/*.tsv.
/// Throws Trouble if a file cannot be read.
std::vector<Case> loadCases();

} // namespace tclshim::tools
