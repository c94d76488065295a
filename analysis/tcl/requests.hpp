// The versions of Tcl that a binary asks for.
#pragma once

#include "analysis/tcl/table_use.hpp"

namespace tclshim::analysis {

std::vector<Request> findRequests(const Program& program, const Graph& graph,
                                  std::span<const TclCall> calls);

} // namespace tclshim::analysis
