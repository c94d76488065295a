// The commands that answer an old package's scripts as in 8.6, apart from `package` and `source`.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Wraps `info tclversion`, `info patchlevel`, `fconfigure` and `trace`.
void allowOldForms(Tcl_Interp* interp);

} // namespace tclshim::dialect
