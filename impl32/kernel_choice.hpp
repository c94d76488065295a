// Which instruction set the string engine uses.
#pragma once

#include <string>

namespace tclshim::impl32 {

/// Selects the kernel that TCLSHIM_KERNEL names, or else the fastest that this CPU has. Call it
/// before any slot. Gives an error message, or an empty string.
std::string chooseKernel();

const char* kernelName();

} // namespace tclshim::impl32
