// The classes and simple case maps of characters.
//
// The data is utf8proc's, except that the host has the last word on each character that it knows.
// So an extension agrees with its host's scripts even where the host has a newer Unicode, and Tcl
// 8.6, which knows nothing above U+FFFF, still gets answers there.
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
    /// By Case: the bits in which the mapped character differs. No map leaves its plane.
    std::uint16_t flips[3];
};

inline constexpr std::size_t pageSize = 128;
using Page = std::array<Properties, pageSize>;

/// Filled on first use, so that loading the package costs nothing.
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

/// What a comparison makes of each character before it looks at it.
struct KeepCase {
    char32_t operator()(char32_t c) const { return c; }
};
struct IgnoreCase {
    char32_t operator()(char32_t c) const { return toCase(Case::lower, c); }
};

} // namespace tclshim::impl32
