// Which offer to load, when Tcl 9 would take an old one or has none that works.
#pragma once

#include "package/search.hpp"

namespace tclshim::package {

/// The offers that are worth loading, best first. `known` has those that Tcl has been given, in
/// that order. With `isProgramsChoice`, the program itself has registered the one that Tcl would
/// take.
Offers rankOffers(const Wanted& wanted, Offers known, const Findings& found, bool isProgramsChoice);

} // namespace tclshim::package
