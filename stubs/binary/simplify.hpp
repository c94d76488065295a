// Readies a freshly traced graph for questions.
#pragma once

#include "stubs/binary/graph.hpp"
#include "stubs/binary/program.hpp"

namespace tclshim::binary {

/// Drops the merges that have one value on all paths, joins the stores to each global variable
/// with its loads, and lists the users of each node.
void simplify(Graph& graph, const Program& program);

} // namespace tclshim::binary
