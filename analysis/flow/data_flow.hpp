// Builds the data-flow graph of a binary from its machine code.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/graph.hpp"

namespace tclshim::analysis {

Graph traceDataFlow(const Program& program);

} // namespace tclshim::analysis
