// Finds a binary's own Tcl_ObjType structs, by where their addresses go and by what they hold.
#pragma once

#include "analysis/tcl/table_use.hpp"

#include <set>

namespace tclshim::analysis {

using SymbolSet = std::set<std::string, std::less<>>;

/// What the other libraries of a binary show about one of them.
struct SharedFacts {
    SymbolSet types; ///< The symbols that are Tcl_ObjTypes.
    decltype(Analysis::objectArguments) objectArguments;
};

/// Fills in all that an Analysis says about Tcl_ObjTypes.
void findObjTypes(const Program& program, const Graph& graph, std::span<const TclCall> calls,
                  const SharedFacts& shared, Analysis& analysis);

} // namespace tclshim::analysis
