// Builds the graph of a binary's values from its machine code.
#pragma once

#include "stubs/binary/graph.hpp"
#include "stubs/binary/program.hpp"

namespace tclshim::binary {

Graph traceDataFlow(const Program& program);

} // namespace tclshim::binary
