// Whether an analysed binary works on a given Tcl.
#pragma once

#include "analysis/analysis.hpp"

namespace tclshim::analysis {

struct Target {
    abi::Version version = abi::Version::tcl90;
    bool withShim = true;
    /// On 8.6, only `tclshim::load` gives tclshim's table to a binary that does not ask for it.
    bool isLoadedByShim = false;
    /// It is a later Tcl 9 than `version`, which is the latest that tclshim knows.
    bool isLaterThanKnown = false;
};

enum class Outcome : std::uint8_t { works, fails, unknown };

struct Verdict {
    Outcome outcome;
    std::vector<std::string> reasons; ///< Each completes a sentence whose subject is the file.
    std::vector<std::string> notes;   ///< The same, for what does not affect the outcome.
};

Verdict judge(const Analysis& analysis, Target target);

/// The reasons as one text: "it does this; it does that".
std::string joinReasons(const Verdict& verdict);

/// Names the recipe and the commands that it disables, in words that complete such a sentence.
std::string describeRecipe(const Recipe& recipe);

/// Its C name, or its table and number if it has none.
std::string nameOf(const Function& function);
/// As in "Tcl_Interp+168".
std::string nameOf(const PrivateField& field);

} // namespace tclshim::analysis
