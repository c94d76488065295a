// Finding a character in a terminated text. The terminator counts as a U+0000.
#pragma once

#include "impl32/readers.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace tclshim::impl32 {

/// Whether only one run of bytes reads as `c`, and reads so wherever it stands. Then the C library
/// can do the search. Others have two spellings, or are also what a bad byte stands for.
inline bool hasOneUtfForm(char32_t c) {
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

/// Finds 1 to 3 bytes. strstr would take a byte at a time, where strchr takes a vector. A text in
/// another script lacks the first byte, and within one script the last byte is the rarest.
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
    if (hasOneUtfForm(c)) {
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
