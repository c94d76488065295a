// Finds the code with which a binary takes its stubs table from an interpreter, be that a stub
// library or code of its own, and tells which tables that code accepts.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

/// Nothing if the binary takes no table. Abi::none if it takes Tcl 8's and Tcl 9's alike. Init
/// functions can be long, so for a binary that `importsTcl` they are tried only if its code
/// mentions a magic number.
std::optional<Abi> findAcceptedAbi(const Image& image, bool importsTcl);

} // namespace tclshim::analysis
