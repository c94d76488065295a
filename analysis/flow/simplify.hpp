// The last stage of building the data-flow graph.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/graph.hpp"

namespace tclshim::analysis {

/// Removes the trivial phi nodes, which have one value on all paths. Connects each load of a global
/// variable, or of a table of relative pointers, to all that is stored there. Fills in
/// Graph::users.
void simplify(Graph& graph, const Program& program);

} // namespace tclshim::analysis
