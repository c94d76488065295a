// Tcl's own value types, as an old extension expects to find them.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// A value on its way to the extension. Tcl 9 calls the type of the word "true" `boolean`, a name
/// that in Tcl 8 promised an integer: SQLite, for one, would bind a number that it failed to read.
inline Tcl_Obj* asIn86(Tcl_Obj* value) {
    if (value != nullptr && value->typePtr == host::state.booleanType) [[unlikely]] {
        host::text(value);
        value->typePtr = nullptr;
    }
    return value;
}

} // namespace tclshim::bridge
