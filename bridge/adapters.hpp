// Declares the adapter of each registry row that names this folder.
#pragma once

#include "compat16/adapters.hpp"

namespace tclshim::bridge {
#define TCLSHIM_DECLARE_IN_bridge
#include "abi/slots/declare.hpp"
#undef TCLSHIM_DECLARE_IN_bridge
} // namespace tclshim::bridge
