// Helps tcl_findLibrary to find an old package's scripts. That procedure looks in the folders of
// auto_path. A folder that only 8.6 searches cannot be added there, since it may hold the library
// of Tcl 8.6 itself.
#pragma once

#include "host/host.hpp"

namespace tclshim::package {

/// Until the work that the running command schedules is done, old code's calls of tcl_findLibrary
/// also look in the folder of each `folder` quirk.
void helpFindLibrary(Tcl_Interp* interp);

} // namespace tclshim::package
