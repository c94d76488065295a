// The analysis of a binary whose libraries are known, as they are once the dynamic linker has
// mapped them. In each list the binary comes first.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/library_search.hpp"

namespace tclshim::analysis {

/// The ABI that a binary's own stub library, imports or DT_NEEDED entries show, or none.
Abi identifyAlone(const Image& image);

/// `assumed` is the ABI of code that uses Tcl and does not show which. That is Tcl 9's unless there
/// is another reason to think the code old, because a Tcl 9 binary must never be adapted.
Abi identify(std::span<const Library> libraries, Abi assumed);

/// The binary, and the libraries that may be its helpers. The others do not matter to the analysis.
std::vector<Library> withHelpersOnly(std::span<const Library> libraries);

Analysis analyse(std::span<const Library> libraries, Abi assumed, Recipes recipes = {});

} // namespace tclshim::analysis
