// Verifies, at start-up, what tclshim relies on in the running Tcl. The build has checked the same
// facts against headers, but the host may be a later release, or be built with other options.
//
// Each function gives the first fault that it finds, as a clause that starts with "it" or "its", or
// an empty string. They are listed in the order in which they are safe to call.
#pragma once

#include "abi/types86.hpp"
#include "host/symbols.hpp"

#include <string>

namespace tclshim::host {

/// Each public slot that tclshim calls or hands on must hold the function that the registry names.
std::string findFaultInPublicTable(const HostSymbols& symbols);

/// The same for the slots of Tcl 9's other tables. On 8.6 tclshim calls none of those itself.
std::string findFaultInOtherTables(const HostSymbols& symbols);

/// The structs that tclshim allocates or reads must have the layouts of abi/layouts.def.
std::string findFaultInLayouts();

/// The host must have the Tcl_ObjTypes that tclshim looks for, store characters above U+FFFF as
/// its version does, and let a command's procedure be replaced.
std::string findFaultInBehaviour(Tcl_Interp* interp);

} // namespace tclshim::host
