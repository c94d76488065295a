// Declares the adapter of each registry row that names this folder.
#pragma once

#include "bridge/adapters.hpp"

namespace tclshim::loader {
#define TCLSHIM_DECLARE_IN_loader
#include "abi/slots/declare.hpp"
#undef TCLSHIM_DECLARE_IN_loader
} // namespace tclshim::loader
