// Memory for the large arrays that an analysis builds and throws away.
//
// Touching new pages one by one takes as long as analysing a small extension, and every process
// that loads one waits for that. So the first few megabytes come from huge pages.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tclshim::analysis {

/// Serves this thread's Arrays while it exists. It must outlive them.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    /// These use the heap when there is no Scratch, or no room in it.
    static void* allocate(std::size_t size);
    static void release(void* block);

private:
    std::span<std::byte> mapping_;
    std::span<std::byte> room_;
    Scratch* outer_;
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
