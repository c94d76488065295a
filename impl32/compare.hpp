// Compares texts, and arrays of units, by the numeric values of their units. Each comparison
// returns the difference between the first two units that differ, or 0 if none do.
#pragma once

#include "impl32/characters.hpp"
#include "impl32/text.hpp"

namespace tclshim::impl32 {

template <typename Fold>
int difference(char32_t a, char32_t b) {
    return a == b ? 0 : static_cast<int>(Fold{}(a)-Fold{}(b));
}

/// Advances two NUL-terminated texts past a common prefix of at most `limit` units, and subtracts
/// the number of those units from `limit`. This is only a fast path: it may stop before the first
/// difference.
template <typename Unit>
void skipSharedStart(const char*& a, const char*& b, std::size_t& limit) {
    // Most texts that differ do so early, so the step starts small and then grows.
    for (std::size_t step = 64; limit >= kernelThreshold; step = std::min(step * 4, chunkSize)) {
        const std::size_t size = strnlen(b, strnlen(a, std::min(limit, step)));
        const std::size_t same = activeKernel->commonPrefix(a, b, size);
        if (same < kernelThreshold) {
            return;
        }
        const std::string_view part = settledPart({a, same});
        limit -= count<Unit>(part);
        a += part.size();
        b += part.size();
    }
}

/// Compares `limit` units of two UTF-8 texts, or fewer if both end sooner.
template <typename Unit, typename Fold>
int compareTexts(const char* a, const char* b, std::size_t limit) {
    if (limit >= kernelThreshold && *a == *b) {
        skipSharedStart<Unit>(a, b, limit);
    }
    for (; limit != 0 && *a == *b && static_cast<signed char>(*a) > 0; --limit) {
        ++a;
        ++b;
    }
    for (Utf8Reader<Unit> left(a), right(b); limit != 0; --limit) {
        if (left.done() || right.done()) [[unlikely]] {
            return difference<Fold>(left.next(), right.next());
        }
        if (const int order = difference<Fold>(left.next(), right.next())) {
            return order;
        }
    }
    return 0;
}

/// The length of the common prefix of two arrays, up to `size` units. Old callers pass a size that
/// goes beyond the shorter array, and rely on the comparison stopping at the first difference. A
/// kernel reads ahead of that difference, so no call of it may cross into another memory page.
template <typename Unit>
std::size_t sharedUnits(const Unit* a, const Unit* b, std::size_t size) {
    const auto leftInPage = [](const Unit* at) {
        constexpr std::size_t smallestPage = 4096;
        return (smallestPage - reinterpret_cast<std::uintptr_t>(at) % smallestPage) / sizeof(Unit);
    };
    std::size_t same = 0;
    while (same < size) {
        const std::size_t step =
            std::min({size - same, leftInPage(a + same), leftInPage(b + same)}) * sizeof(Unit);
        const std::size_t bytes = activeKernel->commonPrefix(
            reinterpret_cast<const char*>(a + same), reinterpret_cast<const char*>(b + same), step);
        same += bytes / sizeof(Unit);
        if (bytes < step || step == 0) {
            break;
        }
    }
    return same;
}

template <typename Unit, typename Fold, typename Element>
int compareArrays(const Element* first, const Element* second, std::size_t size) {
    static_assert(sizeof(Unit) == sizeof(Element));
    const auto* a = reinterpret_cast<const Unit*>(first);
    const auto* b = reinterpret_cast<const Unit*>(second);
    const bool mayShareMuch = size >= kernelThreshold && *a == *b;
    for (std::size_t i = mayShareMuch ? sharedUnits(a, b, size) : 0; i < size; ++i) {
        if (const int order = difference<Fold>(a[i], b[i])) {
            return order;
        }
    }
    return 0;
}

} // namespace tclshim::impl32
