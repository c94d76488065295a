// Allocation that panics when memory runs out, as Tcl's does. It cannot throw std::bad_alloc,
// because an exception would have to unwind through an extension's C functions.
#pragma once

#include "host/host.hpp"

#include <new>

namespace tclshim::impl32 {

[[noreturn]] inline void panicNoMemory(std::size_t size) {
    host::panic("unable to allocate %zu bytes", size);
}

/// Allocates an Object, and initialises it from `members`. With no members, the Object is
/// default-initialised rather than zeroed first, because zeroing costs as much as allocating.
template <typename Object, typename... Members>
Object* create(const Members&... members) {
    Object* object = nullptr;
    if constexpr (sizeof...(Members) == 0) {
        object = new (std::nothrow) Object;
    } else {
        object = new (std::nothrow) Object{members...};
    }
    if (object == nullptr) {
        panicNoMemory(sizeof(Object));
    }
    return object;
}

} // namespace tclshim::impl32
