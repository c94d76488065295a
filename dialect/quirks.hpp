// A quirk is a fact about a package that cannot be learnt from its index or its binary. Each
// interpreter keeps its quirks as rows of the list ::tclshim::quirks. quirks.tcl lists the kinds.
#pragma once

#include "host/host.hpp"

namespace tclshim::dialect {

/// Sets ::tclshim::quirks to the built-in rows, unless it exists.
int defineQuirks(Tcl_Interp* interp);

/// Whether a `trust` quirk matches the name of a file. The interpreter may be null.
bool isTrusted(Tcl_Interp* interp, std::string_view file);

/// Runs the `patch` quirks of a package that an old binary has just provided. Success leaves the
/// interpreter's result alone.
int applyPatches(Tcl_Interp* interp, std::string_view package);

} // namespace tclshim::dialect
