// Arrays that an extension may still be reading, though their values have changed type.
//
// In Tcl itself, the array from Tcl_GetUnicode survives `string length` or Tcl_Format on the same
// value, and extensions rely on that. Here those convert the value to the host's string type, and
// nothing tells tclshim when it is freed. So each thread keeps such arrays, within a budget.
#pragma once

#include "impl32/array.hpp"

namespace tclshim::impl32 {

/// Keeps the array that `owner` has lent, in place of any earlier one from that address.
template <typename Unit>
void retire(const Tcl_Obj* owner, Array<Unit> units);

/// Takes back the array that was retired from that address, if any. The value that is there now
/// may be another one.
template <typename Unit>
Array<Unit> reclaim(const Tcl_Obj* owner);

} // namespace tclshim::impl32
