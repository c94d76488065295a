// How a Tcl_Obj holds its Forms. The types of both widths have the same representation, so a call
// of the other width changes only the type pointer.
//
// Such a value always has its string, unless an extension has written into the array that it was
// lent and then invalidated the string.
#pragma once

#include "impl32/forms.hpp"

namespace tclshim::impl32 {

void freeForms(Tcl_Obj* value);
void duplicateForms(Tcl_Obj* from, Tcl_Obj* to);

/// Remakes the string from the array of that width, or else from the other.
template <typename Unit>
void updateString(Tcl_Obj* value);

/// The forms of a value of either type.
inline Forms& formsIn(const Tcl_Obj* value) {
    return *static_cast<Forms*>(value->internalRep.twoPtrValue.ptr1);
}

inline bool hasForms(const Tcl_Obj* value) {
    return value->typePtr != nullptr && value->typePtr->freeIntRepProc == freeForms;
}

/// Gives the value a string and the type `type`, and keeps any forms that it has.
void convertTo(const Tcl_ObjType* type, Tcl_Obj* value);

template <typename Unit>
int setFromAny(Tcl_Interp* interp, Tcl_Obj* value);

/// The type of each width. A build without compat16 never names the UTF-16 one.
template <typename Unit>
inline constexpr host::ValueType typeOf{{isUtf16<Unit> ? "string" : "utf32string", freeForms,
                                         duplicateForms, updateString<Unit>, setFromAny<Unit>}};

/// The value's forms, after converting it to the type of that width. It then has a string.
template <typename Unit>
Forms& formsOf(Tcl_Obj* value) {
    if (value->typePtr != &typeOf<Unit> || value->bytes == nullptr) [[unlikely]] {
        if (value->bytes != nullptr && hasForms(value)) {
            value->typePtr = &typeOf<Unit>;
        } else {
            convertTo(&typeOf<Unit>, value);
        }
    }
    return formsIn(value);
}

template <typename Unit>
int setFromAny(Tcl_Interp*, Tcl_Obj* value) {
    formsOf<Unit>(value);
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
