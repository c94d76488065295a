// The results as ratios, and as a chart.
#pragma once

#include "tests/benchmarks/strings/texts.hpp"

#include <string>
#include <vector>

namespace tclshim::bench {

/// Bytes of UTF-8 a second, or 0 if not measured.
struct Speeds {
    double shim = 0;
    double fasterTcl = 0;
};

struct Result {
    std::string name;
    int slot;
    std::array<std::array<Speeds, scriptNames.size()>, sizes.size()> bySizeAndScript{};
};

/// For each size, a table of how many times faster than the faster Tcl each workload is.
void printRatios(const std::vector<Result>& results, const std::string& title);

/// An SVG bar chart of the mean speeds of the workloads that have a slot, at the headline size.
std::string chartOf(const std::vector<Result>& results, const std::string& title);

} // namespace tclshim::bench
