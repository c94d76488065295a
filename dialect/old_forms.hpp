// Options and subcommands that Tcl 9 has dropped, and that an old package's scripts may still use.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Intercepts `fconfigure` and `trace`.
void allowOldForms(Tcl_Interp* interp);

} // namespace tclshim::dialect
