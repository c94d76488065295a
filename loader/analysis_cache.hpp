// Each interpreter loads a binary anew, but one analysis serves them all.
#pragma once

#include "analysis/analysis.hpp"

#include <memory>

namespace tclshim::loader {

/// Analyses a file, unless that has been done and the file is unchanged. The caller holds the lock
/// of `prepare`.
std::shared_ptr<const analysis::Analysis> analysisOf(const std::filesystem::path& file);

} // namespace tclshim::loader
