// The versions of Tcl that a binary asks for.
#pragma once

#include "stubs/binary/table_use.hpp"

namespace tclshim::binary {

std::vector<Request> findRequests(const Program& program, const Graph& graph,
                                  std::span<const TclCall> calls);

} // namespace tclshim::binary
