// What the stand-in for libtcl8.6.so and libtclshim.so know of each other.
//
// Each function that the stand-in exports has an *entry*: first the rows of the registry, in their
// order, and then the rows of abi/slots/exports.def. It jumps through that element of the array
// tclshimStandInSlots. Inside a Tcl 9, the loader fills the array. When a program has linked to the
// stand-in, as the drop-in, every element leads to Tclshim_EnterDropIn instead.
#pragma once

#include "abi/registry.hpp"

#include <algorithm>

namespace tclshim::stubs {

inline constexpr std::string_view exportsOutsideTables[] = {
#define TCLSHIM_EXPORT(name, ...) #name,
#include "abi/slots/exports.def"
#undef TCLSHIM_EXPORT
};

inline constexpr std::size_t entryCount = abi::rowCount + std::size(exportsOutsideTables);

constexpr std::size_t entryOfExport(std::string_view name) {
    return abi::rowCount + (std::ranges::find(exportsOutsideTables, name) - exportsOutsideTables);
}

/// Tclshim_EnterDropIn. It starts Tcl 9 if need be, and gives the function that serves an entry.
/// `dropIn` is the path by which the drop-in was loaded.
using EnterDropIn = abi::Function(std::size_t entry, const char* dropIn);

/// In place of an entry, this asks only for Tcl 9 to be started. The answer is null.
inline constexpr std::size_t onlyStart = entryCount;

/// The exit code of a process that the drop-in cannot serve.
inline constexpr int dropInFailure = 2;

} // namespace tclshim::stubs
