// The tables under test, as the probe received them.
#pragma once

#include "abi/registry.hpp"

#include <string>

#include <tcl.h>

namespace tclshim::tools {

/// Null if the extension is offered no such table.
const abi::TableHeader* receivedTable(Tcl_Interp* interp, abi::Table table);

/// Null if the table has no code in that slot.
abi::Function functionIn(Tcl_Interp* interp, const abi::Slot& slot);

/// "present", "missing", or the name of another slot's function that is in its place.
std::string inspect(Tcl_Interp* interp, const abi::Slot& slot);

} // namespace tclshim::tools
