// What is known about one string, in both widths. Each part is made when it is first needed, and
// then kept in step with the string, so that calls of the two widths never undo each other's work.
#pragma once

#include "impl32/array.hpp"
#include "impl32/text.hpp"

namespace tclshim::impl32 {

/// Every `text` below is the whole string that the forms describe.
class InternalRep {
public:
    template <typename Unit>
    std::size_t length(std::string_view text) {
        std::size_t& known = cacheOf<Unit>().length;
        return known != unknown ? known : known = count<Unit>(text);
    }

    /// The length if it has been counted, and otherwise more than any string has.
    template <typename Unit>
    std::size_t knownLength() {
        return cacheOf<Unit>().length;
    }

    /// The units, if they have been decoded. Whoever changes them must drop the string.
    template <typename Unit>
    Array<Unit>& decoded() {
        return cacheOf<Unit>().units;
    }

    /// The units, and a zero after them. A call for the other width may take them away again.
    template <typename Unit>
    Unit* decode(std::string_view text);

    /// The units, which have been decoded. They now stay in place until the string changes.
    template <typename Unit>
    Unit* expose() {
        cacheOf<Unit>().isExposed = true;
        return decoded<Unit>().data();
    }

    template <typename Unit>
    bool hasExposed() {
        return cacheOf<Unit>().isExposed;
    }

    /// The unit at `index`, which is below the length, in constant time.
    template <typename Unit>
    char32_t at(std::string_view text, std::size_t index);

    /// Calls `use` with `size` units from `first`, in time linear in `size`.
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

    /// Accounts for `tail` having been added to the string.
    void grow(std::string_view tail);

    /// Accounts for the string having lost a high half at its end.
    void dropHighSurrogate();

    /// Accounts for `text` having been encoded from the array of that width, which an extension
    /// may have changed. That array stays in place.
    template <typename Unit>
    void rebuildAround(std::string_view text);

    /// The size of the string's block if tclshim allocated it, and otherwise 0.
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
    /// The byte offset of every milestoneGap-th code point, as far as they have been needed. Both
    /// arrays would take 8 bytes for a character above U+FFFF, so these stand in for the wider one.
    Array<std::size_t> milestones_;
    /// The code point that was last found by the milestones. A walk goes on from there.
    struct {
        std::size_t index;
        std::size_t offset;
    } last_{};
};

} // namespace tclshim::impl32
