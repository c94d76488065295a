// Each interpreter loads a binary anew, but one analysis serves them all.
#pragma once

#include "analysis/libraries.hpp"

#include <memory>

namespace tclshim::loader {

/// Analyses an old binary with its libraries, unless that has been done and neither the binary nor
/// a helper has changed.
std::shared_ptr<const analysis::Analysis> analysisOf(std::span<const analysis::Library> libraries);

} // namespace tclshim::loader
