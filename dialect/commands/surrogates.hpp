// Characters above U+FFFF. To 8.6's commands each is a pair of surrogates, and counts as two.
//
// A Tcl_Obj keeps such a character whole, whoever made it, so that it is equal to Tcl 9's. A
// command that counts is given a copy in which the pairs are split, and the pairs in its result are
// joined.
//
// Old code can still take a pair apart, as by copying a string with `string index`. From the first
// time that it does, the commands with which it puts strings together also join pairs.
#pragma once

#include "dialect/commands/serve.hpp"

namespace tclshim::dialect {

/// Whether a Tcl_Obj has a character above U+FFFF. A long string is searched only the first time.
bool hasPairs(Tcl_Obj* value);

/// These two return the same Tcl_Obj if nothing changes. Otherwise the caller must hold a reference
/// to the result before it calls either again.
Tcl_Obj* withPairsSplit(Tcl_Obj* value);
Tcl_Obj* withPairsJoined(Tcl_Obj* value);

/// If `code` is TCL_OK, joins the pairs in the interpreter's result. Returns `code`.
int withResultJoined(Tcl_Interp* interp, int code);

} // namespace tclshim::dialect
