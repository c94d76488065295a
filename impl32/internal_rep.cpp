// Fills the cached lengths, arrays and milestones of an InternalRep, and keeps them up to date.

#include "impl32/internal_rep.hpp"

namespace tclshim::impl32 {

template <typename Unit>
Unit* InternalRep::decode(std::string_view text) {
    Array<Unit>& units = cacheOf<Unit>().units;
    if (!units.exists()) {
        const std::size_t size = length<Unit>(text);
        if constexpr (isUtf16<Unit>) {
            if (hasPairs() && !utf32_.isExposed) {
                utf32_.units.clear();
            }
        } else {
            milestones_.clear();
        }
        routines<Unit>().decode(text, units.extend(size));
    }
    return units.data();
}

template <typename Unit>
char32_t InternalRep::at(std::string_view text, std::size_t index) {
    if (!isUtf16<Unit> && needsMilestones(text)) {
        const std::string_view rest = fromCodePoint(text, index);
        return decodeCodePoint(rest.data(), rest.size(), hostUtfForm()).value;
    }
    return decode<Unit>(text)[index];
}

bool InternalRep::needsMilestones(std::string_view text) {
    length<char32_t>(text);
    return !utf32_.units.exists() && utf16_.units.exists() && hasPairs();
}

/// Returns the rest of `text` from the code point at `index`, which must be below the length. It
/// adds milestones as far as that index.
std::string_view InternalRep::fromCodePoint(std::string_view text, std::size_t index) {
    if (!milestones_.exists()) {
        *milestones_.extend(1) = 0;
        last_ = {};
    }
    while (milestones_.size() <= index / milestoneGap) {
        const std::size_t last = milestones_.data()[milestones_.size() - 1];
        *milestones_.extend(1) = last + offsetOf<char32_t>(text.substr(last), milestoneGap);
    }
    if (index - last_.index > index % milestoneGap) {
        last_ = {index - index % milestoneGap, milestones_.data()[index / milestoneGap]};
    }
    for (; last_.index != index; ++last_.index) {
        last_.offset += impl32::decode<char32_t>(&text[last_.offset], text.size() - last_.offset, 0,
                                                 hostUtfForm())
                            .size;
    }
    return text.substr(last_.offset);
}

Array<char32_t> InternalRep::decodeRange(std::string_view text, std::size_t first,
                                         std::size_t size) {
    const std::string_view rest = fromCodePoint(text, first);
    Array<char32_t> range;
    routines<char32_t>().decode(rest.substr(0, offsetOf<char32_t>(rest, size)), range.extend(size));
    return range;
}

void InternalRep::grow(std::string_view tail) {
    const auto growCache = [tail]<typename Unit>(UnitCache<Unit>& cache) {
        if (cache.length != unknown) {
            const std::size_t added = count<Unit>(tail);
            cache.length += added;
            if (cache.units.exists()) {
                routines<Unit>().decode(tail, cache.units.extend(added));
            }
        }
    };
    growCache(utf16_);
    growCache(utf32_);
}

// The milestones need no change. One that points to the removed surrogate is still right, because
// the character that replaces the surrogate starts at the same byte.
void InternalRep::dropHighSurrogate() {
    const auto shrinkCache = [](auto& cache) {
        if (cache.length != unknown) {
            --cache.length;
        }
        if (cache.units.exists()) {
            cache.units.truncate(cache.length);
        }
    };
    shrinkCache(utf16_);
    shrinkCache(utf32_);
}

// Encoding the array and decoding it again can join a surrogate pair into one unit, but never adds
// a unit. So the result fits in the same array, which is not reallocated.
template <typename Unit>
void InternalRep::rebuildAround(std::string_view text) {
    UnitCache<Unit> kept = std::move(cacheOf<Unit>());
    utf16_ = UnitCache<char16_t>();
    utf32_ = UnitCache<char32_t>();
    milestones_.clear();
    kept.length = count<Unit>(text);
    kept.units.truncate(0);
    routines<Unit>().decode(text, kept.units.extend(kept.length));
    cacheOf<Unit>() = std::move(kept);
}

template void InternalRep::rebuildAround<char16_t>(std::string_view);
template void InternalRep::rebuildAround<char32_t>(std::string_view);
template char16_t* InternalRep::decode<char16_t>(std::string_view);
template char32_t* InternalRep::decode<char32_t>(std::string_view);
template char32_t InternalRep::at<char16_t>(std::string_view, std::size_t);
template char32_t InternalRep::at<char32_t>(std::string_view, std::size_t);

} // namespace tclshim::impl32
