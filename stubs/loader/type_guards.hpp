// Applies bridge/shadow_types.hpp to every public slot that takes or gives a value.
#pragma once

#include "stubs/binary/analysis.hpp"
#include "stubs/loader/image.hpp"

namespace tclshim::stubs {

/// Shadows this library's value types. The first call wraps the slots. That slows other old
/// extensions a little, and changes nothing that they see. The caller serialises the calls.
void guardTypesOf(const binary::Analysis& analysis, const Image& image);

} // namespace tclshim::stubs
