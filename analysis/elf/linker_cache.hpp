// The index of installed libraries that ldconfig keeps.
#pragma once

#include <string>
#include <string_view>

namespace tclshim::analysis {

/// The path of the x86-64 library of that name, or nothing.
std::string findInLinkerCache(std::string_view name);

} // namespace tclshim::analysis
