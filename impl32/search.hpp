// Finds a character in a NUL-terminated text, for Tcl_UtfFindFirst and Tcl_UtfFindLast. The
// terminator counts as a U+0000.
#pragma once

#include "impl32/readers.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace tclshim::impl32 {

/// Whether exactly one sequence of bytes decodes to `c`, and does so in any context. If so, the C
/// library can search for those bytes. That is not so for U+0000, for surrogates and characters
/// above U+FFFF, which have two UTF forms, or for a character that a malformed byte also decodes
/// to.
inline bool hasOneEncoding(char32_t c) {
    if (c <= 0xFF) {
        return c != 0 && c < 0x80;
    }
    const bool isNearWindows1252 = c < 0x300 || (c >= 0x2000 && c < 0x2200);
    if (isNearWindows1252) {
        return std::find(std::begin(windows1252), std::end(windows1252), c) ==
               std::end(windows1252);
    }
    return c <= 0xFFFF && !isHighSurrogate(c) && !isLowSurrogate(c);
}

/// Finds a sequence of 1 to 3 bytes. It uses strchr, which is vectorised, where strstr would take a
/// byte at a time. It looks for the first byte once, because a text in another writing system lacks
/// that byte altogether. Then it looks for the last byte, which is the rarest within one writing
/// system.
inline const char* findSequence(const char* text, std::string_view sequence) {
    const char* const first = std::strchr(text, sequence.front());
    if (first == nullptr || sequence.size() == 1) {
        return first;
    }
    const auto before = std::ssize(sequence) - 1;
    for (const char* last = first; (last = std::strchr(last + 1, sequence.back())) != nullptr;) {
        if (last - first >= before && last[-before] == sequence[0] &&
            last[-1] == sequence[before - 1]) {
            return last - before;
        }
    }
    return nullptr;
}

template <typename Reader>
const char* findFirst(const char* text, char32_t c) {
    if (hasOneEncoding(c)) {
        std::array<char, 4> bytes{};
        return findSequence(text, {bytes.data(), encode(c, bytes.data())});
    }
    for (Reader reader(text);;) {
        const char* at = reader.position();
        if (reader.next() == c) {
            return at;
        }
        if (*at == '\0') {
            return nullptr;
        }
    }
}

template <typename Reader>
const char* findLast(const char* text, char32_t c) {
    if (c < 0x80) {
        return std::strrchr(text, static_cast<int>(c));
    }
    const char* last = findFirst<Reader>(text, c);
    for (Reader reader(last); last != nullptr && !reader.done();) {
        const char* at = reader.position();
        last = reader.next() == c ? at : last;
    }
    return last;
}

} // namespace tclshim::impl32
