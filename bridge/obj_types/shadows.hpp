// Tcl 9 reads beyond the end of 8.6's Tcl_ObjType, so it must never find one in a typePtr. It finds
// a *shadow* instead: a full-sized Tcl_ObjType that stands for the extension's *real* one.
// "Tcl_ObjTypes" in docs/architecture.md explains how shadows get there.
#pragma once

#include "abi/types9.hpp"

#include <cstdint>

namespace tclshim::bridge::shadows {

struct Shadow : tcl9::ObjType {
    const Tcl_ObjType* real;
};

/// The real Tcl_ObjType behind a shadow. Any other pointer or number is returned as it is.
const Tcl_ObjType* realOf(const Tcl_ObjType* type);

/// What a typePtr must hold for an object to have this type: its shadow, or the type itself if Tcl
/// 9 can use that. A new shadow calls whichever procedures the real struct has at the time.
const Tcl_ObjType* forTcl9(const Tcl_ObjType* type);

/// Whether a type's name or one of its procedures is in a library that the loader has adapted.
bool pointsIntoOldLibrary(const Tcl_ObjType* type);

/// Records that an old library is newly mapped here, and forgets the types of any that was before.
void addOldLibrary(std::uintptr_t start, std::uintptr_t end);

/// Records that Tcl 9 can use an old library's type where it is.
void leaveInPlace(const Tcl_ObjType* type);

/// Returns a shadow with a copy of the type's contents, for the library's code to use in its place.
/// It is within 1 GiB of the real one, and aligned as that is. Throws std::runtime_error.
const Shadow* copyNearby(const Tcl_ObjType* real, const Tcl_ObjType& contents);

} // namespace tclshim::bridge::shadows
