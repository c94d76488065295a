// Makes an old extension's Tcl_ObjTypes safe on Tcl 9, which reads past the end of 8.6's struct.
//
// The extension stores a Tcl_ObjType's address in Tcl_Objs, and compares with it, without calling
// anything. So each one is "moved": it is copied to a full-sized struct, and every reference in the
// binary is changed to point at the copy.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

struct MovedType {
    std::uintptr_t original;
    std::uintptr_t copy;
};

/// Moves a Tcl_ObjType, unless that is done already. The caller serialises these three functions.
MovedType moveType(const MappedImage& image, const analysis::ObjType& type);

/// Points a library's references to another library's exported Tcl_ObjTypes at the moved copies.
void followMovedTypes(const MappedImage& image, std::span<const MovedType> moved);

/// For a Tcl_ObjType that is long enough already, and may be in use: wraps only its
/// updateStringProc.
void adaptTypeInPlace(const MappedImage& image, const analysis::ObjType& type);

} // namespace tclshim::loader
