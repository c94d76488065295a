// The memory that the dynamic linker has mapped for one library or program.
#pragma once

#include <string_view>
#include <vector>

namespace tclshim::host {

/// The parts that come from the file which is mapped at this address. It is empty if no file is.
std::vector<std::string_view> segmentsOfFileAt(const void* address);

} // namespace tclshim::host
