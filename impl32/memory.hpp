// Allocation that panics as Tcl's does. An exception would have to cross an extension's C frames.
#pragma once

#include "abi/host.hpp"

#include <new>

namespace tclshim::impl32 {

[[noreturn]] inline void panicNoMemory(std::size_t size) {
    host::panic("unable to allocate %zu bytes", size);
}

template <typename Object, typename... Members>
Object* create(const Members&... members) {
    auto* object = new (std::nothrow) Object{members...};
    if (object == nullptr) {
        panicNoMemory(sizeof(Object));
    }
    return object;
}

} // namespace tclshim::impl32
