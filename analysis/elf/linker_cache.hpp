// The index of installed libraries that ldconfig keeps.
#pragma once

#include "analysis/elf/platform.hpp"

#include <string>
#include <string_view>

namespace tclshim::analysis {

/// The path of a platform's library of that name, or an empty string.
std::string findInLinkerCache(std::string_view name, const Platform& platform);

} // namespace tclshim::analysis
