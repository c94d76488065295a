// Tcl's own Tcl_ObjTypes, as an old extension expects to find them.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Prepares a Tcl_Obj to be handed to an old extension, by dropping Tcl 9's boolean internal
/// representation. Tcl 9 gives a word such as "true" a Tcl_ObjType named `boolean`, and in Tcl 8
/// that name promised an integer. SQLite, for one, would fail to read the integer and bind a number
/// regardless.
inline Tcl_Obj* asIn86(Tcl_Obj* value) {
    if (value != nullptr && value->typePtr == host::state.booleanType) [[unlikely]] {
        host::text(value);
        value->typePtr = nullptr;
    }
    return value;
}

} // namespace tclshim::bridge
