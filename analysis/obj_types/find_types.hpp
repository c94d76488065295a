// Finds a binary's own Tcl_ObjType structs, by where their addresses go and by what they hold.
#pragma once

#include "analysis/tcl/table_use.hpp"

#include <set>

namespace tclshim::analysis {

using SymbolSet = std::set<std::string, std::less<>>;

/// Fills in valueTypes, importedTypes and hasUnlistedTypes. `shared` names the symbols that other
/// libraries have shown to be types.
void findObjTypes(const Program& program, const Graph& graph, std::span<const TclCall> calls,
                  const SymbolSet& shared, Analysis& analysis);

} // namespace tclshim::analysis
