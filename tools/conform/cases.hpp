// What `tclshim conform` asks, and which answers are right.
#pragma once

#include "abi/registry.hpp"
#include "tools/conform/question.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

/// What is being tested.
struct Subject {
    std::string tclsh;
    bool withShim;
    std::string version; ///< As `info patchlevel` gives it.

    bool isTcl9() const { return !version.starts_with("8."); }
};

struct Case {
    Question question;
    const abi::Slot* slot; ///< For a magic number, any slot of that table.
    std::string arguments;
    std::string input; ///< The kind of input. cases/README.md lists them.
    std::string expected;
    std::string source; ///< Whose answer that is.

    /// The heading that it is counted under.
    std::string_view group() const;
    std::string describe() const;
    bool appliesTo(const Subject& subject) const;
    bool accepts(const std::string& actual) const;
};

/// The cases that follow from the registry, then those that ship as data. Throws Trouble.
std::vector<Case> loadCases();

} // namespace tclshim::tools
