// Runs the test cases through the probe, an extension that is loaded into a real tclsh. When that
// tclsh crashes or hangs, the remaining cases run in a new one.
#pragma once

#include "tools/conform/cases.hpp"

#include <chrono>

namespace tclshim::tools {

enum class Mark : std::uint8_t { passed, failed, skipped };

struct CaseResult {
    std::string_view group;
    std::string call;
    std::string expected;
    std::string source;
    std::string actual;
    Mark mark;
    const abi::Slot* slot; ///< Null unless the case is about one slot.
};

struct Examination {
    Subject subject;
    std::vector<CaseResult> results;
    /// If the program did not get as far as loading the probe, this says why, and there are no
    /// results. Otherwise it is empty.
    std::string obstacle;
};

/// `patience` is how long one answer may take. Throws Trouble if the program cannot be started.
Examination examine(const std::string& tclsh, bool withShim, std::span<const Case> cases,
                    std::chrono::duration<double> patience);

} // namespace tclshim::tools
