// std::pmr::monotonic_buffer_resource would do this job, but it also keeps every block that it
// takes from the heap once its buffer is full, while this arena frees those. Over the same huge
// pages it made no difference for a small extension (216 page faults against 214, for SQLite's).
// For a large one (Hamlib's, 1.4 MB) it took 5,859 page faults against 4,240, and the process
// peaked at 28 MiB against 21 MiB. Those figures are getrusage's for one analysis, built by gcc 12
// with -O3.

#include "analysis/flow/scratch.hpp"

#include <cstdint>
#include <memory>
#include <utility>

#include <sys/mman.h>

/// This function's address is null unless AddressSanitizer is running. The arena is then not used,
/// because the sanitizer would not see an overrun inside one mapping.
extern "C" [[gnu::weak, gnu::visibility("default")]] void
__asan_init(); // NOLINT(bugprone-reserved-identifier)

namespace tclshim::analysis {
namespace {

constexpr std::size_t hugePageSize = std::size_t{2} << 20;
constexpr std::size_t scratchSize = 2 * hugePageSize;

thread_local Scratch* currentScratch;

} // namespace

Scratch::Scratch() : outer_(std::exchange(currentScratch, this)) {
    std::size_t size = scratchSize + hugePageSize; // With room to align it.
    void* start = __asan_init != nullptr ? MAP_FAILED
                                         : mmap(nullptr, size, PROT_READ | PROT_WRITE,
                                                MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start != MAP_FAILED) {
        mapping_ = {static_cast<std::byte*>(start), size};
        std::align(hugePageSize, scratchSize, start, size);
        madvise(start, scratchSize, MADV_HUGEPAGE); // Small pages serve too, only more slowly.
        room_ = {static_cast<std::byte*>(start), scratchSize};
    }
}

Scratch::~Scratch() {
    currentScratch = outer_;
    if (!mapping_.empty()) {
        munmap(mapping_.data(), mapping_.size());
    }
}

void* Scratch::allocate(std::size_t size) {
    constexpr std::size_t alignment = alignof(std::max_align_t);
    if (currentScratch == nullptr || size >= currentScratch->room_.size()) {
        return operator new(size);
    }
    std::span<std::byte>& room = currentScratch->room_;
    return std::exchange(room, room.subspan((size + alignment - 1) / alignment * alignment)).data();
}

void Scratch::release(void* block) {
    for (const Scratch* scratch = currentScratch; scratch != nullptr; scratch = scratch->outer_) {
        const auto start = reinterpret_cast<std::uintptr_t>(scratch->mapping_.data());
        if (reinterpret_cast<std::uintptr_t>(block) - start < scratch->mapping_.size()) {
            return;
        }
    }
    operator delete(block);
}

} // namespace tclshim::analysis
