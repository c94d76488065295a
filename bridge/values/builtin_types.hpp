// Tcl's own Tcl_ObjTypes, as an old extension expects to find them.
#pragma once

#include "bridge/values/numbers.hpp"

namespace tclshim::bridge {

/// Prepares a Tcl_Obj to be handed to an old extension, by dropping an internal representation that
/// would mislead code that reads typePtr, as SQLite does. Tcl 9 gives a word such as "true" a
/// Tcl_ObjType named `boolean`, and in Tcl 8 that name promised an integer. It also finds numbers
/// in strings where 8.6 finds none, or others.
inline Tcl_Obj* asIn86(Tcl_Obj* value) {
    if (value == nullptr || value->bytes == nullptr) {
        return value; // Both kinds of type come only from parsing a string.
    }
    if (value->typePtr == host::state.booleanType) [[unlikely]] {
        value->typePtr = nullptr;
    } else if ((value->typePtr == host::state.intType ||
                value->typePtr == host::state.doubleType) &&
               (value->length > 2 || (value->length == 2 && value->bytes[0] == '0'))) {
        dropNumberIfNotIn86(value);
    }
    return value;
}

} // namespace tclshim::bridge
