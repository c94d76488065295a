// Adapts a static Tcl_ObjType whose uses are all proven, so that nothing is left to do at run time.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// Copies a Tcl_ObjType to a shadow, and points each of the library's references at that.
void moveType(const MappedImage& image, const analysis::ObjType& type);

bool isMoved(const MappedImage& image, const analysis::ObjType& type);

/// For a Tcl_ObjType that is long enough already, and may be in use: wraps only its
/// updateStringProc. A second call does no harm.
void adaptTypeInPlace(const MappedImage& image, const analysis::ObjType& type);

} // namespace tclshim::loader
