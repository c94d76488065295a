// Holds a recipe against a binary: whether it is that package, and which private uses remain.
#pragma once

#include "analysis/tcl/roles.hpp"

namespace tclshim::analysis {

/// Also keeps guards out of the code that the recipe edits, by changing `graph`. So call it before
/// findObjTypes.
Fit fitRecipe(Recipes recipes, const Program& program, Graph& graph, const TableUse& use,
              std::span<const PrivateAccess> accesses);

} // namespace tclshim::analysis
