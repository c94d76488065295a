// tclshim check --scripts: lists the constructs of Tcl scripts whose meaning Tcl 9 has changed.
//
// The scripts are read by the extension in checker/, inside a real Tcl 9, whose parser it uses.
#pragma once

#include "tools/check/check.hpp"

namespace tclshim::tools {

Status checkScripts(const CheckOptions& options);

} // namespace tclshim::tools
