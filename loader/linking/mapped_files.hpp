// The files of the libraries that the dynamic linker has mapped, for the analysis to read.
// Whoever uses them is an Inspection, and holds the lock of lockPatching.
#pragma once

#include "analysis/elf/library_search.hpp"
#include "loader/linking/staged_open.hpp"

namespace tclshim::loader {

/// Whether MappedFiles::remember has been called for this library.
bool isAdapted(const Mapping::Entry& entry);

bool importsTcl(const MappedImage& image);

struct MappedFiles {
    explicit MappedFiles(const Mapping& mapping);

    /// The mapped library that the file at this path holds.
    const Mapping::Entry& entryOf(const std::filesystem::path& path) const;

    /// Notes that a library has been adapted. Its file is kept open, because a later binary may
    /// need the library when the file is gone.
    void remember(const std::filesystem::path& path) const;
    /// Closes those files whose libraries are gone. The caller need not be an Inspection.
    static void forgetUnmapped();

    /// The binary, the libraries that it needs, and the adapted ones whose global symbols it uses.
    /// One that cannot be read is left out. The constructor throws Unreadable instead if that one
    /// is the binary, or imports Tcl's functions.
    std::vector<analysis::Library> files;
    std::vector<Mapping::Entry> entries; ///< One for each file.
};

} // namespace tclshim::loader
