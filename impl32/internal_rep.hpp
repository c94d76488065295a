// The internal representation of tclshim's two string Tcl_ObjTypes. It caches, for each of UTF-16
// and UTF-32, the length of the string and an array of its units. Each part is computed when it is
// first needed and then kept up to date, so that UTF-16 and UTF-32 callers can take turns on one
// Tcl_Obj without making it shimmer.
//
// An array is "exposed" once Tcl_GetUnicode or Tcl_GetUnicodeFromObj has returned it. The caller
// may still hold the pointer, so an exposed array must not be freed or moved until the string
// changes.
#pragma once

#include "impl32/array.hpp"
#include "impl32/text.hpp"

namespace tclshim::impl32 {

/// Unless a method says otherwise, its `text` is the Tcl_Obj's whole string representation.
class InternalRep {
public:
    template <typename Unit>
    std::size_t length(std::string_view text) {
        std::size_t& known = cacheOf<Unit>().length;
        return known != unknown ? known : known = count<Unit>(text);
    }

    /// The length in units if it has been counted already, and otherwise SIZE_MAX, which no string
    /// has.
    template <typename Unit>
    std::size_t knownLength() {
        return cacheOf<Unit>().length;
    }

    /// The array of that width, which does not exist until it has been decoded. Code that changes
    /// its contents must invalidate the string representation.
    template <typename Unit>
    Array<Unit>& decoded() {
        return cacheOf<Unit>().units;
    }

    /// Returns the units, followed by a zero, and decodes them first if necessary. Unless the array
    /// is exposed, a later call for the other width may free it.
    template <typename Unit>
    Unit* decode(std::string_view text);

    /// Marks the array of that width as exposed, and returns it. It must have been decoded already.
    template <typename Unit>
    Unit* expose() {
        cacheOf<Unit>().isExposed = true;
        return decoded<Unit>().data();
    }

    template <typename Unit>
    bool hasExposed() {
        return cacheOf<Unit>().isExposed;
    }

    /// Returns the unit at `index`, which must be below the length, in amortised constant time.
    template <typename Unit>
    char32_t at(std::string_view text, std::size_t index);

    /// Calls `use` with a view of the `size` units that start at index `first`. The amortised time
    /// is linear in `size`.
    template <typename Unit, typename Use>
    auto withRange(std::string_view text, std::size_t first, std::size_t size, Use use) {
        if constexpr (!isUtf16<Unit>) {
            if (needsMilestones(text)) {
                const Array<Unit> range = decodeRange(text, first, size);
                return use(Units<Unit>(range.data(), size));
            }
        }
        return use(Units<Unit>(decode<Unit>(text) + first, size));
    }

    /// Updates the lengths and arrays after `tail` has been appended to the string representation.
    void grow(std::string_view tail);

    /// Updates the lengths and arrays after a high surrogate has been removed from the end of the
    /// string representation.
    void dropHighSurrogate();

    /// Brings everything up to date after `text` has been generated from the array of that width.
    /// An extension may have written to that array, so all else that was cached is discarded. The
    /// array itself keeps its address.
    template <typename Unit>
    void rebuildAround(std::string_view text);

    /// The allocated size of the Tcl_Obj's `bytes` if tclshim allocated them, and otherwise 0.
    std::size_t byteCapacity = 0;

private:
    static constexpr std::size_t unknown = SIZE_MAX;
    static constexpr std::size_t milestoneGap = 16;

    template <typename Unit>
    struct UnitCache {
        std::size_t length = unknown;
        Array<Unit> units;
        bool isExposed = false;
    };

    template <typename Unit>
    UnitCache<Unit>& cacheOf() {
        if constexpr (isUtf16<Unit>) {
            return utf16_;
        } else {
            return utf32_;
        }
    }

    bool hasPairs() const { return utf16_.length > utf32_.length; }
    bool needsMilestones(std::string_view text);
    std::string_view fromCodePoint(std::string_view text, std::size_t index);
    Array<char32_t> decodeRange(std::string_view text, std::size_t first, std::size_t size);

    UnitCache<char16_t> utf16_;
    UnitCache<char32_t> utf32_;
    /// "Milestones" are a sparse index: the byte offset of every milestoneGap-th code point,
    /// computed as far into the string as has been needed. They replace the UTF-32 array when a
    /// string with characters above U+FFFF already has a UTF-16 array, because the two arrays
    /// together would take 8 bytes for each such character.
    Array<std::size_t> milestones_;
    /// The position of the code point that was last looked up through the milestones. A caller that
    /// indexes the string in order continues from here rather than from the milestone before it.
    struct {
        std::size_t index;
        std::size_t offset;
    } last_{};
};

} // namespace tclshim::impl32
