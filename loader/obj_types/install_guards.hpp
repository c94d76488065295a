// Puts the guards that the analysis has assembled into a library that is mapped.
#pragma once

#include "analysis/obj_types/guards.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// None of the library's code may be running. The caller serialises the calls.
void installGuards(const MappedImage& image, const analysis::Guards& guards);

bool hasGuards(const MappedImage& image, const analysis::Guards& guards);

} // namespace tclshim::loader
