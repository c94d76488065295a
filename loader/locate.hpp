// Finds the file that `load` means.
#pragma once

#include "abi/types86.hpp"

#include <filesystem>

namespace tclshim::loader {

/// The file that dlopen would open if the code at `caller` gave it this name. It is empty if there
/// is none, or if the dynamic linker has to search for it and cannot link what it finds.
std::filesystem::path findAsCaller(const std::string& name, const void* caller);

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
