// Finding modules (.tm files) where Tcl 9 looks for them, and where only Tcl 8.6 does.
#pragma once

#include "package/offer.hpp"

namespace tclshim::package {

/// The offers in one folder of a module path.
Offers modulesIn(const Wanted& wanted, const std::string& folder, Offer::Kind kind);

/// The offers on the interpreter's module path.
Offers tcl9Modules(const Wanted& wanted);

/// The offers on the module path that 8.6 would have. Of two with one version, 8.6 takes the later.
Offers tcl86Modules(const Wanted& wanted);

} // namespace tclshim::package
