// Decodes and encodes one character of Tcl's modified UTF-8. That differs from standard UTF-8 in
// three ways: U+0000 is the two bytes C0 80, a surrogate is a character like any other, and a byte
// that starts no valid sequence is one character.
//
// The string engine is written once for two "widths", UTF-16 and UTF-32, and a "unit" is one
// element of a string in that width. The template parameter `Unit` chooses: char16_t stands for
// UTF-16 code units as Tcl 8.6 reads them, and char32_t for code points as Tcl 9 reads them. A
// "text" is a string of UTF-8 bytes, which is either NUL-terminated or counted (given with its
// length).
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace tclshim::impl32 {

/// A "UTF form" is how a character above U+FFFF is stored in a string: as two 3-byte surrogates, as
/// in Tcl 8.6, or whole, in 4 bytes, as in Tcl 9. Under UtfForm::surrogates, a surrogate pair is
/// decoded as one code point. Under UtfForm::whole it is decoded as two.
enum class UtfForm : std::uint8_t { surrogates, whole };

template <typename Unit>
inline constexpr bool isUtf16 = std::is_same_v<Unit, char16_t>;

inline constexpr char32_t lastCodePoint = 0x10FFFF;
inline constexpr char32_t replacementCharacter = 0xFFFD;
inline constexpr std::size_t surrogateSize = 3;

/// Pass this as the number of `available` bytes when a text is NUL-terminated. That is safe because
/// a NUL is not a trail byte, so decoding never reads past one.
inline constexpr std::size_t untilNul = SIZE_MAX;

constexpr bool isHighSurrogate(char32_t c) {
    return (c & ~0x3FFU) == 0xD800;
}

constexpr bool isLowSurrogate(char32_t c) {
    return (c & ~0x3FFU) == 0xDC00;
}

/// Whether `c` is a code point above U+FFFF, which UTF-16 stores as a surrogate pair.
constexpr bool isAstral(char32_t c) {
    return c > 0xFFFF && c <= lastCodePoint;
}

constexpr char16_t highSurrogateOf(char32_t c) {
    return static_cast<char16_t>(0xD7C0 + (c >> 10U));
}

constexpr char16_t lowSurrogateOf(char32_t c) {
    return static_cast<char16_t>(0xDC00 | (c & 0x3FFU));
}

constexpr char32_t joinSurrogates(char32_t high, char32_t low) {
    return (high - 0xD7C0) << 10U | (low & 0x3FFU);
}

constexpr unsigned byteAt(const char* at, std::size_t offset = 0) {
    return static_cast<unsigned char>(at[offset]);
}

/// Whether `byte` is a trail byte, which Unicode calls a continuation byte.
constexpr bool isTrail(unsigned byte) {
    return (byte & 0xC0U) == 0x80;
}

/// What the lead (first) byte of a sequence determines: the size of the sequence, and the range
/// that its second byte must lie in. That range rules out overlong encodings and values above
/// U+10FFFF.
struct Lead {
    unsigned size;
    unsigned lowest = 0x80;
    unsigned highest = 0xBF;

    constexpr bool admits(unsigned second) const {
        return size > 1 && second >= lowest && second <= highest;
    }
};

constexpr Lead leadOf(unsigned byte) {
    if (byte == 0xC0) {
        return {2, 0x80, 0x80};
    }
    if (byte < 0xC2 || byte > 0xF4) {
        return {1};
    }
    if (byte < 0xE0) {
        return {2};
    }
    if (byte < 0xF0) {
        return {3, byte == 0xE0 ? 0xA0U : 0x80U};
    }
    return {4, byte == 0xF0 ? 0x90U : 0x80U, byte == 0xF4 ? 0x8FU : 0xBFU};
}

/// Tcl 9 reads a byte from 80 to 9F that is outside any sequence as a character of Windows-1252,
/// given by this table. The five bytes that Windows-1252 leaves undefined keep their own values.
inline constexpr char16_t windows1252[] = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/// A decoded unit, and the number of bytes that it took.
struct Decoded {
    char32_t value;
    unsigned size;
};

namespace detail {

constexpr bool hasTrail(const char* at, std::size_t available, std::size_t offset) {
    return offset < available && isTrail(byteAt(at, offset));
}

/// Shifts the six data bits of the trail byte at `offset` into the low end of `bits`.
constexpr char32_t shiftIn(char32_t bits, const char* at, std::size_t offset) {
    return bits << 6U | (byteAt(at, offset) & 0x3FU);
}

/// Decodes the UTF-16 unit that starts at a trail byte. Tcl 8.6 reads a 4-byte sequence in two
/// steps: the lead byte gives the high surrogate, and then the three trail bytes give the low
/// surrogate, provided that they agree with the high surrogate in `previous`. Any other trail byte
/// is a character of its own.
constexpr Decoded decodeTrailUnit(const char* at, std::size_t available, char32_t previous) {
    if (isHighSurrogate(previous) && hasTrail(at, available, 1) && hasTrail(at, available, 2)) {
        const char32_t bits = shiftIn(shiftIn(shiftIn(0, at, 0), at, 1), at, 2);
        if ((highSurrogateOf(bits) & 0xFFU) == (previous & 0xFFU)) {
            return {lowSurrogateOf(bits), 3};
        }
    }
    return {byteAt(at), 1};
}

} // namespace detail

/// Decodes the sequence at `at`. If no valid one starts there, the result is the value of that one
/// byte. `available` is the number of bytes that may be read, and is at least 1. With char16_t, a
/// 4-byte sequence gives its high surrogate and a size of 1, as in Tcl 8.6.
template <typename Unit = char32_t>
[[gnu::always_inline]] constexpr Decoded decodeSequence(const char* at, std::size_t available) {
    using detail::hasTrail;
    using detail::shiftIn;
    const char32_t lead = byteAt(at);
    const Decoded itself{lead, 1};
    if (lead >= 0xC2 && lead < 0xE0) {
        return hasTrail(at, available, 1) ? Decoded{shiftIn(lead & 0x1FU, at, 1), 2} : itself;
    }
    if (lead < 0xE0 || lead > 0xF4) [[unlikely]] {
        return lead == 0xC0 && available > 1 && byteAt(at, 1) == 0x80 ? Decoded{0, 2} : itself;
    }
    if (!hasTrail(at, available, 1) || !hasTrail(at, available, 2)) [[unlikely]] {
        return itself;
    }
    const char32_t bits = shiftIn(shiftIn(lead & 0x0FU, at, 1), at, 2);
    if (lead < 0xF0) {
        return bits >= 0x800 ? Decoded{bits, 3} : itself;
    }
    if (!isAstral(bits << 6U)) [[unlikely]] {
        return itself;
    }
    if constexpr (isUtf16<Unit>) {
        return {highSurrogateOf(bits << 6U), 1};
    }
    return hasTrail(at, available, 3) ? Decoded{shiftIn(bits, at, 3), 4} : itself;
}

/// Reads one UTF-16 unit as Tcl 8.6 does. `previous` is the unit before it.
[[gnu::always_inline]] constexpr Decoded decodeUnit(const char* at, std::size_t available,
                                                    char32_t previous) {
    return isTrail(byteAt(at)) ? detail::decodeTrailUnit(at, available, previous)
                               : decodeSequence<char16_t>(at, available);
}

/// Reads one code point as Tcl 9 does.
[[gnu::always_inline]] constexpr Decoded decodeCodePoint(const char* at, std::size_t available,
                                                         UtfForm utfForm) {
    const Decoded first = decodeSequence(at, available);
    if (first.size == 1 && first.value - 0x80 < 0x20) [[unlikely]] {
        return {windows1252[first.value - 0x80], 1};
    }
    if (first.size == surrogateSize && isHighSurrogate(first.value) &&
        utfForm == UtfForm::surrogates && available > surrogateSize && at[surrogateSize] == at[0])
        [[unlikely]] {
        const Decoded second = decodeSequence(at + surrogateSize, available - surrogateSize);
        if (isLowSurrogate(second.value)) {
            return {joinSurrogates(first.value, second.value), 2 * surrogateSize};
        }
    }
    return first;
}

template <typename Unit>
[[gnu::always_inline]] constexpr Decoded decode(const char* at, std::size_t available,
                                                char32_t previous, UtfForm utfForm) {
    if (byteAt(at) < 0x80) [[likely]] {
        return {byteAt(at), 1};
    }
    return isUtf16<Unit> ? decodeUnit(at, available, previous)
                         : decodeCodePoint(at, available, utfForm);
}

constexpr std::size_t encodedSize(char32_t c, UtfForm utfForm) {
    if (c < 0x800) {
        return c != 0 && c < 0x80 ? 1 : 2;
    }
    if (!isAstral(c)) {
        return 3;
    }
    return utfForm == UtfForm::whole ? 4 : 2 * surrogateSize;
}

/// Writes one character in 1 to 4 bytes, and returns the number of bytes. A value above U+10FFFF is
/// written as U+FFFD.
[[gnu::always_inline]] constexpr std::size_t encode(char32_t c, char* out) {
    const auto trail = [&c](unsigned shift) { return static_cast<char>(0x80 | (c >> shift & 63)); };
    if (c - 1 < 0x7F) [[likely]] {
        out[0] = static_cast<char>(c);
        return 1;
    }
    if (c < 0x800) {
        out[0] = static_cast<char>(0xC0 | c >> 6U);
        out[1] = trail(0);
        return 2;
    }
    if (isAstral(c)) {
        out[0] = static_cast<char>(0xF0 | c >> 18U);
        out[1] = trail(12);
        out[2] = trail(6);
        out[3] = trail(0);
        return 4;
    }
    c = c > lastCodePoint ? replacementCharacter : c;
    out[0] = static_cast<char>(0xE0 | c >> 12U);
    out[1] = trail(6);
    out[2] = trail(0);
    return 3;
}

/// Writes one character in the given UTF form, and returns the number of bytes, which is
/// encodedSize(c, utfForm).
[[gnu::always_inline]] constexpr std::size_t encode(char32_t c, char* out, UtfForm utfForm) {
    if (isAstral(c) && utfForm == UtfForm::surrogates) {
        encode(highSurrogateOf(c), out);
        return surrogateSize + encode(lowSurrogateOf(c), out + surrogateSize);
    }
    return encode(c, out);
}

} // namespace tclshim::impl32
