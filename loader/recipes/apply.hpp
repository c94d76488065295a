// Applies a recipe to a mapped binary.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// On Tcl 9, makes the edits of the binary's recipe, if it has one and they have not been made.
void applyRecipe(const analysis::Analysis& analysis, const MappedImage& image);

} // namespace tclshim::loader
