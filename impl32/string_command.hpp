// The command tclshim::string, which offers twelve subcommands of Tcl 9's `string` on either host.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::impl32 {

int stringCommand(void* unused, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv);

} // namespace tclshim::impl32
