// What `source` does with an old package's file. The command is intercepted in
// package/package_hook.cpp, which also has to see when Tcl's search reads an index.
#pragma once

#include "host/interception.hpp"

namespace tclshim::dialect {

/// Whether this is `source -nopkg FILE`, with which Tcl's library reads an index.
bool isUnrecorded(host::Words words);

/// Runs `source`. An old file is decoded as 8.6 would decode it, and runs in an old Scope.
int sourceFile(const host::Original& original, Tcl_Interp* interp, host::Words words);

} // namespace tclshim::dialect
