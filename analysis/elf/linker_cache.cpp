#include "analysis/elf/linker_cache.hpp"

#include <algorithm>
#include <cstdint>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace tclshim::analysis {
namespace {

constexpr std::string_view cacheSignature = "glibc-ld.so.cache1.1";
constexpr std::size_t cacheHeaderSize = 48;

struct CacheEntry {
    std::int32_t flags;
    std::uint32_t name; ///< This and the path are offsets from the signature.
    std::uint32_t path;
    std::uint32_t unused;
    std::uint64_t processorFeatures;
};

/// Maps the cache until the process ends. That is safe, because ldconfig replaces the file and
/// never changes it in place.
std::string_view mapCache() {
    const int file = open("/etc/ld.so.cache", O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return "";
    }
    const auto size = static_cast<std::size_t>(lseek(file, 0, SEEK_END));
    const void* bytes = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (bytes == MAP_FAILED) {
        return "";
    }
    // Before glibc 2.32, a table in an older format came first.
    const std::string_view whole(static_cast<const char*>(bytes), size);
    return whole.substr(std::min(whole.find(cacheSignature), size));
}

template <typename T>
T readAt(std::string_view cache, std::size_t offset) {
    T value{};
    cache.copy(reinterpret_cast<char*>(&value), sizeof value, std::min(offset, cache.size()));
    return value;
}

std::string_view textAt(std::string_view cache, std::size_t offset) {
    cache.remove_prefix(std::min(offset, cache.size()));
    return cache.substr(0, cache.find('\0'));
}

} // namespace

std::string findInLinkerCache(std::string_view name, const Platform& platform) {
    static const std::string_view cache = mapCache();
    const std::size_t count = std::min<std::size_t>(
        readAt<std::uint32_t>(cache, cacheSignature.size()), cache.size() / sizeof(CacheEntry));
    for (std::size_t i = 0; i < count; ++i) {
        const auto entry = readAt<CacheEntry>(cache, cacheHeaderSize + i * sizeof(CacheEntry));
        if (entry.flags == platform.cacheFlags && entry.processorFeatures == 0 &&
            textAt(cache, entry.name) == name) {
            return std::string(textAt(cache, entry.path));
        }
    }
    return {};
}

} // namespace tclshim::analysis
