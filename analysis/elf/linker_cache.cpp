#include "analysis/elf/linker_cache.hpp"

#include "analysis/elf/hardware.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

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

/// The place of an entry among those of its name: lower is better. One that is meant for certain
/// processors lies in a subfolder that says so. It has no place if this processor is not one.
std::optional<std::size_t> rankOf(const CacheEntry& entry, std::string_view path) {
    const std::vector<std::string>& subfolders = thisHardware().subfolders;
    if (entry.processorFeatures == 0) {
        return subfolders.size();
    }
    const std::string_view folder = path.substr(0, path.rfind('/') + 1);
    for (std::size_t i = 0; i + 1 < subfolders.size(); ++i) {
        if (folder.ends_with("/" + subfolders[i])) {
            return i;
        }
    }
    return std::nullopt;
}

} // namespace

std::string findInLinkerCache(std::string_view name, const Platform& platform) {
    static const std::string_view cache = mapCache();
    const std::size_t count = std::min<std::size_t>(
        readAt<std::uint32_t>(cache, cacheSignature.size()), cache.size() / sizeof(CacheEntry));
    std::string_view best;
    std::size_t bestRank = SIZE_MAX;
    for (std::size_t i = 0; i < count; ++i) {
        const auto entry = readAt<CacheEntry>(cache, cacheHeaderSize + i * sizeof(CacheEntry));
        if (entry.flags == platform.cacheFlags && textAt(cache, entry.name) == name) {
            const std::string_view path = textAt(cache, entry.path);
            if (const std::size_t rank = rankOf(entry, path).value_or(SIZE_MAX); rank < bestRank) {
                best = path;
                bestRank = rank;
            }
        }
    }
    return std::string(best);
}

} // namespace tclshim::analysis
