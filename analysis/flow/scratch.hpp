// An arena for the large arrays that an analysis builds and throws away.
//
// The page faults on new memory take as long as analysing a small extension, and every process that
// loads one waits for them. So the first 4 MiB come from transparent huge pages, and the rest from
// the heap. scratch.cpp says why this is not std::pmr's arena.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tclshim::analysis {

/// While a Scratch exists, each Array that its thread allocates takes memory from it. The Scratch
/// must outlive those Arrays.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    /// These two use the heap if the thread has no Scratch, or if its Scratch has no room.
    static void* allocate(std::size_t size);
    static void release(void* block);

private:
    std::span<std::byte> mapping_;
    std::span<std::byte> room_; ///< The part of the mapping that has not been given out.
    Scratch* outer_;            ///< The thread's Scratch before this one was made, or null.
};

template <typename Item>
struct ScratchAllocator {
    using value_type = Item;

    ScratchAllocator() = default;
    template <typename Other>
    explicit ScratchAllocator(ScratchAllocator<Other>) {}

    static Item* allocate(std::size_t count) {
        return static_cast<Item*>(Scratch::allocate(count * sizeof(Item)));
    }
    static void deallocate(Item* items, std::size_t) { Scratch::release(items); }
    friend bool operator==(ScratchAllocator, ScratchAllocator) = default;
};

template <typename Item>
using Array = std::vector<Item, ScratchAllocator<Item>>;

} // namespace tclshim::analysis
