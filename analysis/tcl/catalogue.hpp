// Tcl's functions as each ABI knows them: by slot, by exported name, and by the types they take.
#pragma once

#include "analysis/analysis.hpp"

namespace tclshim::analysis {

/// Null for a slot that holds no function in that ABI.
const abi::Declaration* declarationOf(Abi abi, abi::Table table, std::size_t number);

Function functionAt(Abi abi, abi::Table table, std::size_t number);

/// The table function that the ABI's library exports under this name.
std::optional<Function> findExport(Abi abi, std::string_view name);

/// Whether the library of Tcl 8.6 (Abi::tcl8) or Tcl 9 exports it, in a table or not.
bool isExported(Abi abi, std::string_view name);

/// A function as a call in machine code meets it.
struct Signature {
    explicit Signature(const abi::Declaration& declaration);

    std::string_view name;
    abi::Attributes attributes;
    abi::Type result;
    /// The types of the arguments that travel in general registers, which leaves out doubles. The
    /// rest of the array is void.
    std::array<abi::Type, 6> parameters;
};

} // namespace tclshim::analysis
