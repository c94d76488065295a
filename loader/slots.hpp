// The slots that the loader serves, such as Tcl_LoadFile. package/ puts them in the tables.
#pragma once

#include "stubs/tables.hpp"

namespace tclshim::loader {

std::span<const stubs::Adapter> adapters();

} // namespace tclshim::loader
