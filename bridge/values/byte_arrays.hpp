// Byte arrays. 8.6 can read any Tcl_Obj as a byte array: it keeps the "low bytes", that is, the low
// 8 bits of each UTF-16 unit. Tcl 9 refuses a string that has a character above U+00FF.
#pragma once

#include "abi/types86.hpp"

#include <string_view>

namespace tclshim::bridge {

/// Returns a new byte array of the low bytes of `text`.
Tcl_Obj* newLowBytes(std::string_view text);

/// Returns a Tcl_Obj in which Tcl 9 finds the bytes that 8.6 would find in `value`. That is `value`
/// itself, or else a byte array that `value` owns.
Tcl_Obj* asBytes(Tcl_Obj* value);

/// Turns an unshared Tcl_Obj into a real byte array of the bytes that 8.6 would find in it, so that
/// Tcl 9 can resize it or append to it.
void becomeBytes(Tcl_Obj* value);

} // namespace tclshim::bridge
