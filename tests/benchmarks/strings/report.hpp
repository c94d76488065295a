// Presents the results of the string benchmarks as tables of ratios, and as a chart.
#pragma once

#include "tests/benchmarks/strings/texts.hpp"

#include <string>
#include <vector>

namespace tclshim::bench {

/// Speeds in bytes of UTF-8 per second. A speed that was not measured is 0.
struct Speeds {
    double shim = 0;
    double fasterTcl = 0;
};

struct Result {
    std::string name;
    int slot;
    std::array<std::array<Speeds, scriptNames.size()>, sizes.size()> bySizeAndScript{};
};

/// Prints a table for each size of text. It gives tclshim's speed on each workload as a multiple of
/// the speed of the faster real Tcl.
void printRatios(const std::vector<Result>& results, const std::string& title);

/// An SVG bar chart of the mean speeds of the workloads that have a slot, at the headline size.
std::string chartOf(const std::vector<Result>& results, const std::string& title);

} // namespace tclshim::bench
