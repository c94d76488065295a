// Tcl's version numbers, as far as a verdict needs them.
#pragma once

#include "stubs/binary/analysis.hpp"

namespace tclshim::binary {

/// Whether some patch release of `release`, such as "8.6", satisfies the request.
bool isMetBy(const Request& request, std::string_view release);

/// The oldest release that has every function the binary uses. None before 8.4 is told apart.
std::string_view oldestReleaseFor(const Analysis& analysis);

} // namespace tclshim::binary
