// Byte arrays. 8.6 takes any value for one, keeping the low byte of each UTF-16 unit; Tcl 9 refuses
// a character above U+00FF.
#pragma once

#include "abi/types86.hpp"

#include <string_view>

namespace tclshim::bridge {

/// A new byte array of the low bytes of some text.
Tcl_Obj* newLowBytes(std::string_view text);

/// A value that Tcl 9 takes for the bytes that 8.6 finds in `value`: that one, or one that it owns.
Tcl_Obj* asBytes(Tcl_Obj* value);

/// Makes an unshared value those bytes, so that Tcl 9 can add to them.
void becomeBytes(Tcl_Obj* value);

} // namespace tclshim::bridge
