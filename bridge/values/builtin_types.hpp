// Tcl's own Tcl_ObjTypes, as an old extension expects to find them.
#pragma once

#include "host/lifetime.hpp"

namespace tclshim::bridge {

/// Takes a string in which Tcl 9 has found a number. Returns whether 8.6 might find another or
/// none, as in "010", "0d1" or "1_000".
inline bool mayReadDifferently(const char* text, bool isInteger) {
    while (*text > '\0' && *text < '.') { // White space and a sign.
        ++text;
    }
    if (isInteger && text[0] == '0' && text[1] != '\0' && text[1] != 'x') {
        return true;
    }
    while (*text != '\0' && *text != '_') {
        ++text;
    }
    return *text == '_';
}

/// Whether old code in a program on the drop-in has asked for the Tcl_ObjTypes of text, lists or
/// booleans. A binding for another language does that, to convert each value by its typePtr.
inline host::PerLife<std::atomic<bool>> sortsByType;

/// Gives a Tcl_Obj the Tcl_ObjType by which such code knows its kind of value. Tcl 9 and tclshim
/// have several for text, and several for lists, where 8.6 has one.
void giveTypeOf86(Tcl_Obj* value);

/// Prepares a Tcl_Obj to be handed to an old extension, by dropping an internal representation that
/// would mislead code that reads typePtr, as SQLite does. Tcl 9 gives a word such as "true" a
/// Tcl_ObjType named `boolean`, and in Tcl 8 that name promised an integer. It also finds numbers
/// in strings where 8.6 finds none, or others.
inline Tcl_Obj* asIn86(Tcl_Obj* value) {
    if (value != nullptr && sortsByType->load(std::memory_order_relaxed)) [[unlikely]] {
        giveTypeOf86(value);
    }
    if (value == nullptr || value->bytes == nullptr) {
        return value; // Both kinds of type come only from parsing a string.
    }
    const Tcl_ObjType* type = value->typePtr;
    const bool isNumber = type == host::state.intType || type == host::state.doubleType;
    if (isNumber ? mayReadDifferently(value->bytes, type == host::state.intType)
                 : type == host::state.booleanType) [[unlikely]] {
        value->typePtr = nullptr;
    }
    return value;
}

} // namespace tclshim::bridge
