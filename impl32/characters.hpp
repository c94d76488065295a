// Classifies characters, and maps their case one character to one (Unicode's simple case mappings).
//
// The host's own answer is used for every character that the host knows, and utf8proc's for the
// rest. So an extension agrees with its host's scripts even if the host has a newer Unicode than
// utf8proc, and there are still answers above U+FFFF in Tcl 8.6, which has no data there.
#pragma once

#include "impl32/utf8.hpp"

#include <array>
#include <atomic>

namespace tclshim::impl32 {

enum CharacterClass : std::uint16_t {
    alpha = 1U << 0U,
    control = 1U << 1U,
    digit = 1U << 2U,
    graph = 1U << 3U,
    lower = 1U << 4U,
    print = 1U << 5U,
    punct = 1U << 6U,
    space = 1U << 7U,
    upper = 1U << 8U,
    word = 1U << 9U,
};

enum class Case : std::uint8_t { lower, title, upper };

namespace detail {

struct Properties {
    std::uint16_t classes;
    /// For each Case, the XOR of the character and its mapping. 16 bits are enough, because no
    /// mapping leads out of the character's Unicode plane.
    std::uint16_t flips[3];
};

inline constexpr std::size_t pageSize = 128;
using Page = std::array<Properties, pageSize>;

/// A two-stage lookup table of every code point's properties. Each page is filled when it is first
/// used, so that the table adds nothing to the time that loading the package takes.
inline std::atomic<const Page*> pages[(lastCodePoint + 1) / pageSize];

[[gnu::cold]] const Page* fillPage(std::size_t number);

inline Properties propertiesOf(char32_t c) {
    if (c > lastCodePoint) [[unlikely]] {
        return {};
    }
    const Page* page = pages[c / pageSize].load(std::memory_order_acquire);
    return (*(page != nullptr ? page : fillPage(c / pageSize)))[c % pageSize];
}

} // namespace detail

/// Whether `c` is in any of `classes`.
inline bool isIn(unsigned classes, char32_t c) {
    return (detail::propertiesOf(c).classes & classes) != 0;
}

inline char32_t toCase(Case target, char32_t c) {
    return c ^ detail::propertiesOf(c).flips[static_cast<std::size_t>(target)];
}

/// Comparing and matching take one of these two as their `Fold` parameter, and apply it to each
/// character before they compare it.
struct KeepCase {
    char32_t operator()(char32_t c) const { return c; }
};
struct IgnoreCase {
    char32_t operator()(char32_t c) const { return toCase(Case::lower, c); }
};

} // namespace tclshim::impl32
