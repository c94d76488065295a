#include "loader/obj_types/install_guards.hpp"

#include "bridge/obj_types/guard_calls.hpp"
#include "bridge/obj_types/near_memory.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <map>
#include <system_error>

#include <sys/mman.h>

namespace tclshim::loader {
namespace {

/// The guards of each library, by its address. They are unmapped when another takes its place.
host::PerProcess<std::map<std::uintptr_t, std::span<std::byte>>> guardBlocks;

void correctDistances(std::byte* code, std::span<const std::uint32_t> sites,
                      std::uintptr_t change) {
    for (const std::uint32_t site : sites) {
        const auto distance = static_cast<std::uint32_t>(
            MappedImage::read<std::uint32_t>(reinterpret_cast<std::uintptr_t>(code + site)) +
            change);
        std::memcpy(code + site, &distance, sizeof distance);
    }
}

/// Returns how far the guards lie from the library's link-time address 0.
std::uintptr_t mapGuards(const MappedImage& image, const analysis::Guards& guards) {
    const std::uintptr_t start = image.extent().first;
    std::span<std::byte>& block = (*guardBlocks)[start];
    if (!block.empty()) {
        munmap(block.data(), block.size());
        block = {};
    }
    block = bridge::mapNear(start, guards.code.size());
    const std::uintptr_t offset =
        reinterpret_cast<std::uintptr_t>(block.data()) - image.addressOf(0);
    const auto entry = bridge::shadows::tclshimGuardEntry;
    std::memcpy(block.data(), guards.code.data(), guards.code.size());
    std::memcpy(block.data(), &entry, sizeof entry);
    correctDistances(block.data(), guards.distances, -offset);
    if (mprotect(block.data(), block.size(), PROT_READ | PROT_EXEC) != 0) {
        throw std::system_error(errno, std::generic_category(),
                                "cannot make the guards for its Tcl_ObjTypes executable");
    }
    return offset;
}

} // namespace

bool hasGuards(const MappedImage& image, const analysis::Guards& guards) {
    return std::ranges::any_of(guards.patches, [&image](const analysis::Guards::Patch& patch) {
        const auto* mapped = reinterpret_cast<const char*>(image.addressOf(patch.address));
        return *mapped == patch.replacement.front() &&
               std::string_view(mapped, patch.original.size()) != patch.original;
    });
}

void installGuards(const MappedImage& image, const analysis::Guards& guards) {
    if (guards.patches.empty()) {
        return;
    }
    const std::uintptr_t offset = mapGuards(image, guards);
    // Each write costs system calls, so patches that are close together are written as one.
    constexpr std::uint32_t batchSize = 4096;
    for (auto patch = guards.patches.begin(); patch != guards.patches.end();) {
        const std::uint32_t first = patch->address;
        const auto* mapped = reinterpret_cast<const std::byte*>(image.addressOf(first));
        std::vector<std::byte> batch;
        for (; patch != guards.patches.end() && patch->address - first < batchSize; ++patch) {
            const std::size_t start = patch->address - first;
            batch.insert(batch.end(), mapped + batch.size(),
                         mapped + start + patch->original.size());
            if (std::memcmp(&batch[start], patch->original.data(), patch->original.size()) != 0) {
                throw std::runtime_error("its code in memory differs from its file");
            }
            std::memcpy(&batch[start], patch->replacement.data(), patch->replacement.size());
            correctDistances(&batch[start], patch->distances, offset);
        }
        image.writeBytes(image.addressOf(first), batch);
    }
}

} // namespace tclshim::loader
