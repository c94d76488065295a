// What a case sees of a call, in the notation of its expected value.
#pragma once

#include "tools/conform/probe/call.hpp"

namespace tclshim::tools {

/// Calls a string slot in the way that its kind of function needs, and describes the outcome.
std::string observe(Tcl_Interp* interp, const abi::Slot& slot,
                    std::span<const std::string> arguments);

/// Calls a slot, and names the Tcl_ObjType that it returns, or that of the Tcl_Obj that it works
/// on.
std::string observeType(Tcl_Interp* interp, const abi::Slot& slot,
                        std::span<const std::string> arguments);

} // namespace tclshim::tools
