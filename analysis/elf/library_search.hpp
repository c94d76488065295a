// Finds the libraries that a binary needs, as the dynamic linker would, and runs nothing.
#pragma once

#include "analysis/elf/image.hpp"

#include <string>

namespace tclshim::analysis {

struct Library {
    std::filesystem::path path;
    Image image;
    /// Found by ld.so.cache or in a default folder, rather than by a path that someone chose.
    bool isFromSystem = false;
    /// The folders in its DT_RPATH and in those of the libraries that brought it in.
    std::vector<std::string> rpath;
};

struct Dependencies {
    std::vector<Library> libraries; ///< The binary itself, and then the others, breadth first.
    std::vector<std::string> missing;
};

/// Leaves out Tcl and the C and C++ run-time libraries. Throws only for the binary itself.
Dependencies findDependencies(const std::filesystem::path& path);

/// The file that dlopen would take a name without a slash for.
std::optional<std::filesystem::path> findLibrary(std::string_view name);

} // namespace tclshim::analysis
