// Finds the file that `load` means.
#pragma once

#include "abi/types86.hpp"

#include <filesystem>

namespace tclshim::loader {

/// The native file of a library. A file in a virtual file system is copied out for as long as this
/// object lives. The path is empty if there is no file by that name, which the host is left to
/// report.
class LibraryFile {
public:
    explicit LibraryFile(Tcl_Obj* name);
    LibraryFile(const LibraryFile&) = delete;
    LibraryFile& operator=(const LibraryFile&) = delete;
    ~LibraryFile();

    const std::filesystem::path& path() const { return path_; }

    /// Whether this is a temporary copy of a file in a virtual file system.
    bool isCopy() const { return isCopy_; }

private:
    void copyOut(Tcl_Obj* name);

    std::filesystem::path path_;
    bool isCopy_ = false;
};

} // namespace tclshim::loader
