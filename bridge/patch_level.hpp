// The few answers that differ between patch releases of Tcl 8.6.
//
// On Tcl 9, old code is told that it runs in the release of 8.6 whose headers tclshim was built
// with, and gets that release's answers. When tclshim is built on the system where it runs, that is
// also the release that the system's extensions were built for.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::bridge {

/// From 8.6.14 on, input that ends inside a character is decoded as far as it goes.
inline constexpr bool decodesUnfinishedCharacter = TCL_RELEASE_SERIAL >= 14;

/// From 8.6.14 on, Tcl_ObjPrintf takes the argument of %llu, %llo, %llx and %llX as unsigned.
inline constexpr bool printsLongLongUnsigned = TCL_RELEASE_SERIAL >= 14;

/// From 8.6.14 on, five more errors of Linux have names and words of Tcl's own.
inline constexpr bool knowsMoreErrors = TCL_RELEASE_SERIAL >= 14;

/// From 8.6.14 on, Tcl_DeleteAssocData removes the entry before it calls the delete procedure.
inline constexpr bool removesAssocDataFirst = TCL_RELEASE_SERIAL >= 14;

/// From 8.6.15 on, a TCL_ARGV_GENFUNC handler returns how many arguments it has taken, as in Tcl 9.
/// Before that it returned how many it had left.
inline constexpr bool argumentHandlerCountsTaken = TCL_RELEASE_SERIAL >= 15;

/// From 8.6.17 on, Tcl_GetReturnOptions reports line 1 for an error that has no information yet.
inline constexpr bool resetsLineOfNewError = TCL_RELEASE_SERIAL >= 17;

} // namespace tclshim::bridge
