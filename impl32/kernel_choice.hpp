// Chooses the kernel, and so the instruction set, that the string engine uses. kernels/kernel.hpp
// says what a kernel is.
#pragma once

#include <string>

namespace tclshim::impl32 {

/// Selects the kernel that the environment variable TCLSHIM_KERNEL names, or else the fastest that
/// this CPU supports. Call it before any string function. Returns an error message, or an empty
/// string on success.
std::string chooseKernel();

const char* kernelName();

} // namespace tclshim::impl32
