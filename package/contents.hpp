// What an ifneeded script would load, found without running it.
#pragma once

#include "package/offer.hpp"

namespace tclshim::package {

/// From an offer's script, fills in its home, kind, isSurelyOld and isBroken.
void inspectContents(Tcl_Interp* interp, Offer& offer);

/// Whether a package's folder holds binaries, and Tcl 9 can load none of them by itself.
bool holdsOnlyOldBinaries(const std::string& folder);

} // namespace tclshim::package
