// Finds the libraries that a binary needs, as the dynamic linker would, and runs nothing.
#pragma once

#include "analysis/elf/image.hpp"

#include <string>

namespace tclshim::analysis {

struct Library {
    std::filesystem::path path;
    Image image;
    /// Whether it was found through ld.so.cache or in a default folder, rather than through a
    /// search path that the user or a library set.
    bool isFromSystem = false;
    /// The folders in its DT_RPATH and in those of the libraries that brought it in.
    std::vector<std::string> rpath;
};

struct Dependencies {
    std::vector<Library> libraries; ///< The binary itself, and then the others, breadth first.
    std::vector<std::string> missing;
};

/// Finds all that a binary needs, directly or not, apart from Tcl and the C and C++ run-time
/// libraries. Throws Unreadable only if the binary itself is. Any other counts as missing.
Dependencies findDependencies(const std::filesystem::path& path);

/// The file that dlopen would load in this process, if given this name, which has no slash.
std::optional<std::filesystem::path> findLibrary(std::string_view name);

} // namespace tclshim::analysis
