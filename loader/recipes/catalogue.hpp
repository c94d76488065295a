// The packages that have a recipe. "Writing a recipe" in docs/architecture.md says how to add one.
#pragma once

#include "analysis/recipes/recipe.hpp"

namespace tclshim::loader {

analysis::Recipes recipes();

} // namespace tclshim::loader
