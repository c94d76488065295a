// A growable array, which holds the decoded units in the internal representation of a Tcl_Obj.
// Unlike std::vector, it leaves new elements uninitialised, because a kernel is about to fill them,
// and it panics when memory runs out. It uses malloc rather than Tcl's allocator because 8.6's
// stops at 4 GiB, and because a Tcl_Obj may outlive the thread and the Tcl that made it.
#pragma once

#include "impl32/memory.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <memory>

namespace tclshim::impl32 {

template <typename Element>
bool liesIn(std::span<const Element> block, const Element* element) {
    const std::less<> isBefore;
    return !isBefore(element, block.data()) && isBefore(element, block.data() + block.size());
}

template <typename Element>
class Array {
public:
    Element* data() const { return elements_.get(); }
    std::size_t size() const { return size_; }
    std::size_t capacity() const { return capacity_; }
    bool exists() const { return elements_ != nullptr; }

    /// Sets the size, and stores a terminating zero after the elements. The first call allocates
    /// exactly that much, and later calls grow the capacity geometrically. If memory runs out, it
    /// returns false and changes nothing.
    bool tryResize(std::size_t size) {
        const std::size_t needed = size + 1;
        if (needed > capacity_ && !reserve(std::max(needed, capacity_ + capacity_ / 2)) &&
            !reserve(needed)) {
            return false;
        }
        size_ = size;
        data()[size_] = 0;
        return true;
    }

    void resize(std::size_t size) {
        if (!tryResize(size)) {
            panicNoMemory((size + 1) * sizeof(Element));
        }
    }

    /// Adds `count` uninitialised elements, and returns a pointer to the first of them.
    Element* extend(std::size_t count) {
        resize(size_ + count);
        return data() + size_ - count;
    }

    /// Appends copies of `count` elements. They may lie in this array, even though growing moves
    /// it.
    void append(const Element* elements, std::size_t count) {
        const bool isOwn = liesIn<Element>({data(), size_}, elements);
        const std::ptrdiff_t offset = isOwn ? elements - data() : 0;
        Element* added = extend(count);
        std::copy_n(isOwn ? data() + offset : elements, count, added);
    }

    /// Drops elements from the end, and leaves the array without its terminating zero until the
    /// next `extend`.
    void truncate(std::size_t size) { size_ = size; }

    void clear() {
        elements_.reset();
        size_ = capacity_ = 0;
    }

private:
    struct Free {
        void operator()(Element* elements) const { std::free(elements); }
    };

    bool reserve(std::size_t capacity) {
        void* moved = std::realloc(data(), capacity * sizeof(Element));
        if (moved == nullptr) {
            return false;
        }
        static_cast<void>(elements_.release());
        elements_.reset(static_cast<Element*>(moved));
        capacity_ = capacity;
        return true;
    }

    std::unique_ptr<Element, Free> elements_;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

} // namespace tclshim::impl32
