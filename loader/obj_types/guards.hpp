// Applies bridge/obj_types/shadow_types.hpp to every public slot that takes or gives a value.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// Shadows this library's value types. The first call wraps the slots. That slows other old
/// extensions a little, and changes nothing that they see. The caller serialises the calls.
void guardTypesOf(const analysis::Analysis& analysis, const MappedImage& image);

} // namespace tclshim::loader
