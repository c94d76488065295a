// A set of address ranges that any thread may search without a lock while one thread adds to it.
#pragma once

#include <cstdint>

namespace tclshim::bridge {

/// It only grows, and lasts as long as the process.
class AddressRanges {
public:
    struct Range {
        std::uintptr_t start;
        std::uintptr_t size;
        const Range* next;
    };

    // A guard calls this, so it must be compiled along with its caller. See guard_calls.hpp.
    [[gnu::always_inline]] bool contain(const void* address) const {
        for (const Range* range = __atomic_load_n(&first_, __ATOMIC_ACQUIRE); range != nullptr;
             range = range->next) {
            if (reinterpret_cast<std::uintptr_t>(address) - range->start < range->size) {
                return true;
            }
        }
        return false;
    }

    /// Takes over a Range that is never freed.
    void add(Range* range) {
        range->next = first_;
        __atomic_store_n(&first_, range, __ATOMIC_RELEASE);
    }

private:
    const Range* first_ = nullptr;
};

} // namespace tclshim::bridge
