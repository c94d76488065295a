// Brings Tcl 9 into a program that has linked to the drop-in.
#pragma once

#include "loader/image.hpp"

namespace tclshim::loader {

/// Opens the library that TCLSHIM_LIBTCL names, or else the system's Tcl 9. Its symbols stay out of
/// the global scope, where the drop-in has the same names. Throws std::runtime_error.
MappedImage openTcl9();

/// Opens a binary that is built for Tcl 9, and binds its imports to Tcl 9. The dynamic linker would
/// give those that 8.6 has too to the drop-in.
MappedImage openForTcl9(const std::filesystem::path& file, int dlopenFlags);

} // namespace tclshim::loader
