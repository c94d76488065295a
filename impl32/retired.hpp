// Keeps alive the arrays that an extension may still be reading after their Tcl_Obj has changed its
// Tcl_ObjType. Such an array is called "retired".
//
// In Tcl itself, the array from Tcl_GetUnicode survives `string length` or Tcl_Format on the same
// Tcl_Obj, and extensions rely on that. Under tclshim, those calls convert the Tcl_Obj to the
// host's own string Tcl_ObjType, which frees tclshim's internal representation. After that, nothing
// tells tclshim when the Tcl_Obj is freed. So each thread keeps such arrays, within a memory
// budget.
#pragma once

#include "impl32/array.hpp"

namespace tclshim::impl32 {

/// Keeps an array that `owner` has exposed to a caller. It replaces any array that was retired
/// earlier for a Tcl_Obj at the same address.
template <typename Unit>
void retire(const Tcl_Obj* owner, Array<Unit> units);

/// Removes and returns the array that was retired for the address `owner`, if there is one. Its
/// contents may be stale, because the Tcl_Obj at that address may by now be a different one.
template <typename Unit>
Array<Unit> reclaim(const Tcl_Obj* owner);

} // namespace tclshim::impl32
