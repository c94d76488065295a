// The versions of Tcl that a binary asks for.
#pragma once

#include "analysis/tcl/table_use.hpp"

namespace tclshim::analysis {

/// Whether the call is what Tcl_InitStubs becomes in a binary that is built without stubs.
bool isVersionCheck(const Call& call, const Program& program, const Graph& graph);

/// The versions that the binary requires of the package "Tcl", sorted.
std::vector<Request> findRequests(const Program& program, const Graph& graph,
                                  std::span<const TclCall> calls);

} // namespace tclshim::analysis
