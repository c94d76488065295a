// Defines tclshim's two Tcl_ObjTypes, "string" for UTF-16 and "utf32string" for UTF-32, and
// attaches an InternalRep to a Tcl_Obj. The two have the same internal representation, so
// converting from one to the other changes only `typePtr`.
//
// As in Tcl, a Tcl_Obj is "pure" if it has an array of units and no string representation: it was
// made from units, or an extension has called Tcl_InvalidateStringRep. That array is then the only
// valid part of the InternalRep. The rest is rebuilt when the string representation is generated.
#pragma once

#include "impl32/internal_rep.hpp"

namespace tclshim::impl32 {

/// These two are the freeIntRepProc and the dupIntRepProc of both Tcl_ObjTypes.
void freeInternalRep(Tcl_Obj* value);
void duplicateInternalRep(Tcl_Obj* from, Tcl_Obj* to);

/// The updateStringProc. It generates the string representation from the array of that width, or
/// from the other array if only that one exists.
template <typename Unit>
void updateString(Tcl_Obj* value);

/// The internal representation of a Tcl_Obj that already has one of the two Tcl_ObjTypes.
inline InternalRep& internalRepIn(const Tcl_Obj* value) {
    return *static_cast<InternalRep*>(value->internalRep.twoPtrValue.ptr1);
}

/// Whether the Tcl_Obj has either of the two Tcl_ObjTypes.
inline bool hasOurInternalRep(const Tcl_Obj* value) {
    return value->typePtr != nullptr && value->typePtr->freeIntRepProc == freeInternalRep;
}

/// Gives a Tcl_Obj that has no internal representation an empty InternalRep and the Tcl_ObjType
/// `type`.
void attachInternalRep(Tcl_Obj* value, const Tcl_ObjType* type);

/// Converts a Tcl_Obj to `type`, after making sure that it has a string representation. If it
/// already has an InternalRep, that is kept.
void convertTo(const Tcl_ObjType* type, Tcl_Obj* value);

template <typename Unit>
int setFromAny(Tcl_Interp* interp, Tcl_Obj* value);

/// The Tcl_ObjType of each width. A build without compat16 never instantiates the UTF-16 one.
template <typename Unit>
inline constexpr host::ObjType typeOf{{isUtf16<Unit> ? "string" : "utf32string", freeInternalRep,
                                       duplicateInternalRep, updateString<Unit>, setFromAny<Unit>}};

/// The Tcl_Obj's array if the Tcl_Obj is pure in that width, and otherwise null.
template <typename Unit>
Array<Unit>* pureUnitsOf(const Tcl_Obj* value) {
    if (value->bytes != nullptr || value->typePtr != &typeOf<Unit>) {
        return nullptr;
    }
    Array<Unit>& units = internalRepIn(value).decoded<Unit>();
    return units.exists() ? &units : nullptr;
}

/// If the Tcl_Obj is pure in either width, this calls `use` with its array and returns true.
template <typename Use>
bool withPureUnits(const Tcl_Obj* value, Use use) {
    if (Array<char32_t>* units = pureUnitsOf<char32_t>(value)) {
        use(*units);
        return true;
    }
    if (Array<char16_t>* units = TCLSHIM_COMPAT16 ? pureUnitsOf<char16_t>(value) : nullptr) {
        use(*units);
        return true;
    }
    return false;
}

/// Makes a Tcl_Obj pure, with `units` as its array. It must have neither a string representation
/// nor an internal one.
template <typename Unit>
void makePure(Tcl_Obj* value, Array<Unit> units) {
    attachInternalRep(value, &typeOf<Unit>);
    internalRepIn(value).decoded<Unit>() = std::move(units);
}

/// Converts a Tcl_Obj to the Tcl_ObjType of that width, and returns its internal representation.
/// Afterwards the Tcl_Obj always has a string representation.
template <typename Unit>
InternalRep& internalRepOf(Tcl_Obj* value) {
    if (value->typePtr != &typeOf<Unit> || value->bytes == nullptr) [[unlikely]] {
        if (value->bytes != nullptr && hasOurInternalRep(value)) {
            value->typePtr = &typeOf<Unit>;
        } else {
            convertTo(&typeOf<Unit>, value);
        }
    }
    return internalRepIn(value);
}

template <typename Unit>
int setFromAny(Tcl_Interp*, Tcl_Obj* value) {
    internalRepOf<Unit>(value);
    return TCL_OK;
}

/// The number of bytes to allocate for a string representation of `size` bytes and its NUL. Panics
/// if that size is too large for a Tcl_Obj of the host.
inline std::size_t blockFor(std::size_t size) {
    return (host::isTcl9() ? size : host::narrow(size, "a value of Tcl 8.6")) + 1;
}

/// Encodes `units` as the string representation of a Tcl_Obj that has none. Returns the number of
/// bytes that it allocated.
template <typename Unit>
std::size_t setEncoded(Tcl_Obj* value, Units<Unit> units);

} // namespace tclshim::impl32
