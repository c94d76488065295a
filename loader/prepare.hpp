// Readies a binary to run on tclshim's tables, or refuses it.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"
#include "loader/refusal.hpp"

namespace tclshim::loader {

struct Prepared {
    MappedImage image;
    std::shared_ptr<const analysis::Analysis> analysis;
};

/// Judges an 8.x binary, then maps and adjusts it. Nothing of a refused binary runs. The host's own
/// dlopen of that file then finds it mapped. A trusted binary is not judged.
Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted);

/// The same for a binary built with tclshim's stub library, which is running already.
void prepareRebuilt(const void* addressInBinary);

} // namespace tclshim::loader
