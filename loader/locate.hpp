// Finds the file that `load` means.
#pragma once

#include "abi/types86.hpp"

#include <filesystem>

namespace tclshim::loader {

/// A library on the real file system. Empty if there is none by that name, which the host is then
/// left to report.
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
