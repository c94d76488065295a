// `package names`, `package versions` and `package ifneeded`, as old code asks them.
//
// In 8.6, one search registers all that every index offers, and scripts rely on that to list or to
// locate packages. Tcl 9's table has only what is offered to Tcl 9, so the rest is added to the
// answers.
#pragma once

#include "host/interception.hpp"
#include "package/search.hpp"

namespace tclshim::package {

/// Whether the command is one of those three, and only asks.
bool isListing(host::Words words);

int listAsTcl86(const host::Original& original, Tcl_Interp* interp, host::Words words,
                SearchMemory& memory);

} // namespace tclshim::package
