// Makes the Tcl_ObjTypes of old libraries safe on Tcl 9. "Tcl_ObjTypes" in docs/architecture.md
// explains how.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// An old library that the dynamic linker has mapped and relocated.
struct Library {
    const analysis::Analysis& analysis;
    MappedImage image;
};

/// Call it once for each load, before any constructor runs, with all the old libraries of that
/// load. One that was adapted before is not harmed. The caller serialises the calls.
void adaptTypes(std::span<const Library> libraries);

} // namespace tclshim::loader
