// How a Tcl_Obj holds its InternalRep. The types of both widths have the same representation, so a
// call of the other width changes only the type pointer.
//
// A value that has an array and no string is pure, as in Tcl: it was made from units, or an
// extension has invalidated its string. That array is then all that counts, and the rest of the
// forms is remade with the string.
#pragma once

#include "impl32/internal_rep.hpp"

namespace tclshim::impl32 {

void freeInternalRep(Tcl_Obj* value);
void duplicateInternalRep(Tcl_Obj* from, Tcl_Obj* to);

/// Remakes the string from the array of that width, or else from the other.
template <typename Unit>
void updateString(Tcl_Obj* value);

/// The forms of a value of either type.
inline InternalRep& internalRepIn(const Tcl_Obj* value) {
    return *static_cast<InternalRep*>(value->internalRep.twoPtrValue.ptr1);
}

inline bool hasOurInternalRep(const Tcl_Obj* value) {
    return value->typePtr != nullptr && value->typePtr->freeIntRepProc == freeInternalRep;
}

/// Gives a value that has no type empty forms.
void attachInternalRep(Tcl_Obj* value, const Tcl_ObjType* type);

/// Gives the value a string and the type `type`, and keeps any forms that it has.
void convertTo(const Tcl_ObjType* type, Tcl_Obj* value);

template <typename Unit>
int setFromAny(Tcl_Interp* interp, Tcl_Obj* value);

/// The type of each width. A build without compat16 never names the UTF-16 one.
template <typename Unit>
inline constexpr host::ObjType typeOf{{isUtf16<Unit> ? "string" : "utf32string", freeInternalRep,
                                       duplicateInternalRep, updateString<Unit>, setFromAny<Unit>}};

/// The value's array if it is pure in that width, and otherwise null.
template <typename Unit>
Array<Unit>* pureUnitsOf(const Tcl_Obj* value) {
    if (value->bytes != nullptr || value->typePtr != &typeOf<Unit>) {
        return nullptr;
    }
    Array<Unit>& units = internalRepIn(value).decoded<Unit>();
    return units.exists() ? &units : nullptr;
}

/// Calls `use` with the value's array if it is pure in either width, and says whether it is.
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

/// Makes a value that has neither a string nor a type pure.
template <typename Unit>
void makePure(Tcl_Obj* value, Array<Unit> units) {
    attachInternalRep(value, &typeOf<Unit>);
    internalRepIn(value).decoded<Unit>() = std::move(units);
}

/// The value's forms, after converting it to the type of that width. It then has a string.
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

/// The room for a string of `size` bytes and its NUL. Panics if the host's values hold less.
inline std::size_t blockFor(std::size_t size) {
    return (host::isTcl9() ? size : host::narrow(size, "a value of Tcl 8.6")) + 1;
}

/// Gives a value that has no string the string of `units`. Returns the size of its block.
template <typename Unit>
std::size_t setEncoded(Tcl_Obj* value, Units<Unit> units);

} // namespace tclshim::impl32
