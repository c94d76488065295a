// The file of the stand-in for libtcl8.6.so, which libtclshim.so carries.
#pragma once

#include <string_view>

extern "C" [[gnu::visibility("hidden")]] const char tclshimStandInStart[];
extern "C" [[gnu::visibility("hidden")]] const char tclshimStandInEnd[];

namespace tclshim::stubs {

inline std::string_view standInBytes() {
    return {tclshimStandInStart, tclshimStandInEnd};
}

} // namespace tclshim::stubs
