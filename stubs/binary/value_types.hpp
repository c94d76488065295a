// Finds a binary's own Tcl_ObjType structs, by where their addresses go and by what they hold.
#pragma once

#include "stubs/binary/table_use.hpp"

namespace tclshim::binary {

/// Fills in valueTypes, importedTypes and hasUnlistedTypes.
void findValueTypes(const Program& program, const Graph& graph, std::span<const TclCall> calls,
                    Analysis& analysis);

} // namespace tclshim::binary
