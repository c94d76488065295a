// An extension's own value types on Tcl 9, which reads past the end of their struct.
//
// The extension stores a type's address in values, and compares with it, without calling anything.
// So each type is copied to a full-sized struct, and every reference in the binary is changed to
// point at the copy.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

struct MovedType {
    std::uintptr_t original;
    std::uintptr_t copy;
};

/// Moves a type, unless that is done already. The caller serialises these three functions.
MovedType moveType(const MappedImage& image, const analysis::ObjType& type);

/// Redirects a library's uses of types that another library exports.
void followMovedTypes(const MappedImage& image, std::span<const MovedType> moved);

/// For a type that is long enough already, and may be in use: adapts only its procedures.
void adaptTypeInPlace(const MappedImage& image, const analysis::ObjType& type);

} // namespace tclshim::loader
