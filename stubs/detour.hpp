// An entry point for each registry row that first asks where the call should go. It leaves the
// arguments untouched, so one kind serves every prototype, the variadic ones too.
#pragma once

#include "abi/table.hpp"

namespace tclshim::stubs {

/// The detour for a row, by its index in abi::allSlots().
abi::Function detourFor(std::size_t row);

/// Called by each detour, which then jumps to the result.
extern "C" abi::Function tclshimResolveDetour(unsigned row);

} // namespace tclshim::stubs
