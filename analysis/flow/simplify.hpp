// Readies a freshly traced graph for questions.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/graph.hpp"

namespace tclshim::analysis {

/// Drops the merges that have one value on all paths, joins what is stored in each global variable
/// or relative table with its loads, and lists the users of each node.
void simplify(Graph& graph, const Program& program);

} // namespace tclshim::analysis
