// Tcl's version numbers, as far as a verdict needs them.
#pragma once

#include "analysis/analysis.hpp"

namespace tclshim::analysis {

/// Whether some patch release of `release`, such as "8.6", satisfies the request.
bool isMetBy(const Request& request, std::string_view release);

/// A binary that asks which Tcl it is in is trusted to call Tcl 8.7's functions only where they
/// exist, as Thread does.
bool testsVersion(const Analysis& analysis);

/// Whether a function that a Tcl 9 binary uses is missing from that release of Tcl 9, or only
/// panics.
bool isMissingFrom9(abi::Version release, const Function& function);

/// The functions that a Tcl 9 binary cannot do without and that are missing from that release. One
/// whose slot it compares with null does not count, if that slot is within the release's table.
std::vector<Function> findMissingFrom9(abi::Version release, const Analysis& analysis);

/// The oldest release that has every function the binary uses. None before 8.4 is told apart.
std::string_view oldestReleaseFor(const Analysis& analysis);

} // namespace tclshim::analysis
