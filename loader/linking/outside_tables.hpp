// The functions that Tcl 8.6 exports and has in no table, as old code gets them on Tcl 9.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::loader {

/// Null if 8.6 has no such export.
abi::Function functionOutsideTables(std::string_view name);

/// The function that serves an entry of the stand-in. See stubs/stand_in/interface.hpp.
abi::Function functionOfEntry(std::size_t entry);

} // namespace tclshim::loader
