// Binaries that find Tcl's functions by name instead of calling through a table.
#pragma once

#include "host/symbols.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// tclshim's function for what Tcl 8.6 exports under this name, or null.
void* functionOf86(std::string_view name);

/// Whether an address is in the library or program that holds the running Tcl.
bool isInHost(const void* address);

/// Whether `found`, which dlsym gave for this name, is a function of Tcl 9's that 8.6 lacks.
bool isOnlyIn9(std::string_view name, const void* found);

/// Binds a library's symbols as a Tcl 8.6 process would, with tclshim's tables in Tcl's place. The
/// dynamic linker will have given most of them to the host, which comes first in its search.
/// `scope` is that of the Mapping.
void rebindImports(const MappedImage& image, void* scope, const host::HostSymbols& hostSymbols);

} // namespace tclshim::loader
