// Binaries that import Tcl's functions by name instead of calling through a table.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// Before dlopen, on Tcl 9: supplies the symbols and the libtcl8.x that the binary asks for, so
/// that it links, and the real Tcl 8 stays out of the process.
void provideImports(const analysis::Analysis& analysis);

/// After dlopen: points the imports at tclshim's tables. The dynamic linker will have given most
/// of them to the host, which comes first in its search.
void rebindImports(const MappedImage& image);

} // namespace tclshim::loader
