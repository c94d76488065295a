#include "loader/linking/memory_file.hpp"

#include <atomic>
#include <filesystem>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace tclshim::loader {
namespace {

bool writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) {
            return false;
        }
        bytes.remove_prefix(count < 0 ? 0 : count);
    }
    return true;
}

/// Whether the system would let the dynamic linker map code from this file.
bool mayHoldCode(int descriptor) {
    void* page = mmap(nullptr, 1, PROT_READ | PROT_EXEC, MAP_PRIVATE, descriptor, 0);
    return page != MAP_FAILED && munmap(page, 1) == 0;
}

/// A piece of a path that leads nowhere else, and is different each time: a count, in binary.
std::string uniqueDetour() {
    static std::atomic<std::uint64_t> count;
    std::string detour;
    for (std::uint64_t rest = ++count; rest != 0; rest >>= 1) {
        detour += (rest & 1) != 0 ? "./" : "/";
    }
    return detour;
}

} // namespace

MemoryFile::MemoryFile(std::string_view bytes) {
    if (tryMemfd(bytes)) {
        return;
    }
    const char* folders[] = {secure_getenv("TMPDIR"), "/tmp", "/dev/shm", "/var/tmp"};
    for (const char* folder : folders) {
        discard();
        if (folder != nullptr && tryFolder(folder, bytes)) {
            return;
        }
    }
    const int error = errno;
    discard();
    throw std::system_error(
        error, std::generic_category(),
        "linking it needs /proc, or a TMPDIR from which libraries may be loaded");
}

bool MemoryFile::tryMemfd(std::string_view bytes) {
    // A debugger opens the same path, and would take /proc/self for its own.
    std::error_code error;
    const std::string process = std::filesystem::read_symlink("/proc/self", error);
    descriptor_ = error ? -1 : memfd_create("tclshim", MFD_CLOEXEC);
    path_ = "/proc/" + process + "/fd/" + uniqueDetour() + std::to_string(descriptor_);
    return descriptor_ >= 0 && writeAll(descriptor_, bytes) && mayHoldCode(descriptor_) &&
           faccessat(AT_FDCWD, path_.c_str(), R_OK, AT_EACCESS) == 0;
}

bool MemoryFile::tryFolder(const char* folder, std::string_view bytes) {
    path_ = std::string(folder) + "/" + uniqueDetour() + "tclshim-XXXXXX";
    descriptor_ = mkostemp(path_.data(), O_CLOEXEC);
    isOnDisk_ = descriptor_ >= 0;
    return isOnDisk_ && writeAll(descriptor_, bytes) && mayHoldCode(descriptor_);
}

void MemoryFile::discard() {
    if (std::exchange(isOnDisk_, false)) {
        unlink(path_.c_str());
    }
    if (descriptor_ >= 0) {
        close(std::exchange(descriptor_, -1));
    }
}

} // namespace tclshim::loader
