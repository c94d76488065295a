// Declares the adapter of each registry row that names this folder.
#pragma once

#include "impl32/adapters.hpp"

namespace tclshim::compat16 {
#define TCLSHIM_DECLARE_IN_compat16
#include "abi/slots/declare.hpp"
#undef TCLSHIM_DECLARE_IN_compat16
} // namespace tclshim::compat16
