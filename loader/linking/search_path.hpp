// What dlopen makes of a name depends on which library calls it. The loader opens libraries on
// behalf of others, and so has to carry that over.
#pragma once

#include "loader/linking/tiny_library.hpp"

namespace tclshim::loader {

/// The entries of a dynamic section with which a library needs the file that dlopen would open, if
/// the code at `caller` gave it this name. The first entry is the DT_NEEDED.
std::vector<TinyLibrary::Name> needAsCaller(const std::string& name, const void* caller);

} // namespace tclshim::loader
