// Containers for the bridge's use. The standard ones throw when memory runs out, and no exception
// may cross the C frames of Tcl or of an extension, so these panic as Tcl's own allocator does.
#pragma once

#include "host/host.hpp"

#include <cstdlib>
#include <map>
#include <string>
#include <vector>

namespace tclshim::bridge {

/// Allocates with malloc, because memory from Tcl's allocator does not outlast Tcl_Finalize.
template <typename Element>
struct Allocator {
    using value_type = Element;

    Allocator() = default;
    template <typename Other>
    Allocator(const Allocator<Other>&) {}

    Element* allocate(std::size_t count) {
        const std::size_t size = count * sizeof(Element); // NOLINT(bugprone-sizeof-expression)
        void* block = std::malloc(size);
        if (block == nullptr) {
            host::panic("unable to allocate %zu bytes", size);
        }
        return static_cast<Element*>(block);
    }
    void deallocate(Element* block, std::size_t) { std::free(static_cast<void*>(block)); }
    bool operator==(const Allocator&) const = default;
};

using String = std::basic_string<char, std::char_traits<char>, Allocator<char>>;

template <typename Element>
using Vector = std::vector<Element, Allocator<Element>>;

template <typename Key, typename Value>
using Map = std::map<Key, Value, std::less<>, Allocator<std::pair<const Key, Value>>>;

template <typename Key, typename Value>
using MultiMap = std::multimap<Key, Value, std::less<>, Allocator<std::pair<const Key, Value>>>;

/// Allocates room for an object that is never to be destroyed. An ordinary static object will not
/// do where Tcl's exit handlers use it, because they may run after static destructors.
template <typename Object>
void* lastingRoomFor() {
    return Allocator<Object>().allocate(1);
}

} // namespace tclshim::bridge
