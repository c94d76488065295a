// The dlopen, dlmopen, dlsym, dlclose and dlerror that old code calls. They answer as in a Tcl 8.6
// process, with tclshim in Tcl's place. dlvsym needs nothing, since no Tcl gives its symbols
// versions.
#pragma once

#include "loader/image.hpp"

namespace tclshim::loader {

/// Points a library's imports of those functions at tclshim's.
void rebindDlFunctions(const MappedImage& image);

} // namespace tclshim::loader
