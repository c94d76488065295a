// A quirk is a fact about a package that cannot be learnt from its index or its binary. Each
// interpreter keeps its quirks as rows of the list ::tclshim::quirks. quirks.txt lists the kinds.
#pragma once

#include "host/host.hpp"

#include <string>
#include <vector>

namespace tclshim::dialect {

/// Sets ::tclshim::quirks to the built-in rows, unless it exists. The namespace must exist.
void defineQuirks(Tcl_Interp* interp);

struct Quirk {
    std::string subject; ///< The row's second word: a path, a pattern or a name.
    host::Ref row;
};

/// The interpreter's quirks of one kind. If a script has unset the variable, as by deleting its
/// namespace, these are the built-in ones.
std::vector<Quirk> quirksOfKind(Tcl_Interp* interp, std::string_view kind);

/// Whether the pattern of a quirk of this kind matches the name. A match is logged.
bool hasQuirk(Tcl_Interp* interp, std::string_view kind, const std::string& name);

/// Whether a `trust` quirk matches the name of a file. The interpreter may be null.
bool isTrusted(Tcl_Interp* interp, std::string_view file);

/// Runs the `patch` quirks of a package that an old binary has just provided. Success leaves the
/// interpreter's result alone.
int applyPatches(Tcl_Interp* interp, std::string_view package);

} // namespace tclshim::dialect
