// TCLSHIM_TRACE: prints each call through tclshim's tables on standard error, with its arguments
// and its result.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::stubs {

/// A function with the slot's prototype, which prints its arguments, calls `target`, and prints the
/// result. Null if the prototype is variadic or unknown, or if libffi cannot make a closure.
abi::Function tracedEntry(const abi::Slot& slot, abi::Function target);

/// Prints a call of a slot that has no traced entry, by its name and number alone.
void traceName(const abi::Slot& slot);

} // namespace tclshim::stubs
