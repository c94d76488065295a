// Allocation that panics as Tcl's does. An exception would have to cross an extension's C frames.
#pragma once

#include "host/host.hpp"

#include <new>

namespace tclshim::impl32 {

[[noreturn]] inline void panicNoMemory(std::size_t size) {
    host::panic("unable to allocate %zu bytes", size);
}

/// With no members given, it does not clear the memory first. That costs as much as allocating.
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
