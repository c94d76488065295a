// What the names of symbols and libraries say about Tcl.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

/// An export that `load` can call.
bool isInitFunction(const Symbol& symbol);

bool isTclSymbol(std::string_view name);
bool isTkSymbol(std::string_view name);
/// A variable of a stub library, which one library may share with another.
bool isTableVariable(std::string_view name);

/// Which Tcl a library is, by a name such as libtcl8.6.so. Abi::none for any other library.
Abi abiOfLibrary(std::string_view name);
bool isTkLibrary(std::string_view name);
bool isTkLibraryForTcl9(std::string_view name);

} // namespace tclshim::analysis
