// What an ifneeded script would load, found without running it.
#pragma once

#include "package/offer.hpp"

namespace tclshim::package {

/// From an offer's script, fills in its home, kind, isSurelyOld, isOnlyScripts and isBroken.
void inspectContents(Tcl_Interp* interp, Offer& offer);

/// Whether a path leads through a folder that is named for Tcl 9, and so that 8.6 does not search.
bool isOnlyForTcl9(std::string_view path);

/// Whether a package's folder holds binaries, and Tcl 9 can load none of them by itself.
bool holdsOnlyOldBinaries(const std::string& folder);

} // namespace tclshim::package
