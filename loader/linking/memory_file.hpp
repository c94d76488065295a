// A file that exists only so that the dynamic linker can open a library which is in memory.
#pragma once

#include <string>
#include <string_view>

namespace tclshim::loader {

/// It is a memfd, or a temporary file on a system without /proc. A library that has been opened
/// from it stays usable after this object is gone.
class MemoryFile {
public:
    /// Throws std::system_error if the file cannot be made.
    explicit MemoryFile(std::string_view bytes);
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;
    ~MemoryFile() { discard(); }

    /// No two have the same path, because the dynamic linker recognises a library by its path.
    const std::string& path() const { return path_; }

private:
    bool tryMemfd(std::string_view bytes);
    bool tryFolder(const char* folder, std::string_view bytes);
    void discard();

    std::string path_;
    int descriptor_ = -1;
    bool isOnDisk_ = false;
};

} // namespace tclshim::loader
