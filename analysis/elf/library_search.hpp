// Predicts which libraries the dynamic linker would map for a binary, and runs nothing. This is for
// `tclshim check` and the search for packages. The loader asks the dynamic linker itself.
#pragma once

#include "analysis/elf/image.hpp"

#include <string>

namespace tclshim::analysis {

struct Library {
    /// Throws Unreadable.
    explicit Library(const std::filesystem::path& file, Accept accept = Accept::libraries)
        : path(file), image(file, accept) {}

    /// Whether it is in a default folder of the dynamic linker, or is listed in ld.so.cache.
    bool isFromSystem() const;

    std::filesystem::path path;
    Image image;
    bool hasRun = false; ///< As in Analysis.
};

struct Dependencies {
    std::vector<Library> libraries; ///< The binary itself, and then the others, breadth first.
    std::vector<std::string> missing;
};

/// Whether this is the soname of a C or C++ run-time library, which is never a helper.
bool isRunTimeLibrary(std::string_view name);

/// Finds all that a binary needs, directly or not, apart from Tcl and the run-time libraries.
/// Throws Unreadable only if the binary itself is. Any other counts as missing.
Dependencies findDependencies(const std::filesystem::path& path, Accept accept = Accept::libraries);

} // namespace tclshim::analysis
