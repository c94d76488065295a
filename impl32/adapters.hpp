// Declares the adapter of each registry row that names this folder.
#pragma once

#include "abi/types86.hpp"

#include <boost/preprocessor/control/iif.hpp>
#include <boost/preprocessor/facilities/is_empty.hpp>
#include <boost/preprocessor/tuple/eat.hpp>

namespace tclshim::impl32 {
#define TCLSHIM_DECLARE_IN_impl32
#include "abi/slots/declare.hpp"
#undef TCLSHIM_DECLARE_IN_impl32
} // namespace tclshim::impl32
