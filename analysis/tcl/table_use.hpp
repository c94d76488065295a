// Which table functions a binary uses. A table is known by where it came from, not by a symbol, so
// stripping hides nothing: from an interpreter, from a package, or from the hooks of another table.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/graph.hpp"
#include "analysis/tcl/catalogue.hpp"

namespace tclshim::analysis {

/// A call of one of Tcl's functions, through a table or by name.
struct TclCall {
    const Call* call;
    Signature signature;
};

struct TableUse {
    std::vector<Function> functions; ///< Reached through a table. Unordered, and with repeats.
    std::vector<Function> optionalFunctions;    ///< Those whose slots it compares with null.
    std::unordered_map<NodeId, Function> loads; ///< The function that each load of a slot reads.
    Array<TclCall> calls;
    bool usesTk = false;
    bool callsEmptySlot = false;
    bool foundTable = false;
    /// A table goes where it cannot be followed, or is indexed by a number that is not known.
    bool isIncomplete = false;
};

TableUse findTableUse(const Program& program, const Graph& graph, Abi abi);

/// The import that a call goes straight to, or nothing.
std::string_view importCalledBy(const Call& call, const Program& program, const Graph& graph);

/// The constant strings that a value may point to.
std::vector<std::string_view> textsOf(Value value, const Program& program, const Graph& graph);

} // namespace tclshim::analysis
