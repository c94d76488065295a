// What decode.cpp and encode.cpp share: reading Tcl's text in either UTF form, and resuming a
// conversion that stopped in the middle of a character.
#pragma once

#include "bridge/encodings/engine.hpp"
#include "impl32/utf8.hpp"

#include <algorithm>

namespace tclshim::bridge::parts {

using abi::Unit;
using impl32::highSurrogateOf;
using impl32::isHighSurrogate;
using impl32::UtfForm;

inline constexpr int surrogateSize = impl32::surrogateSize;
inline constexpr int wholeBytes = 4;
inline constexpr int pairBytes = 2 * surrogateSize;
/// The most bytes of text that one step of a conversion handles. The limit bounds the work that is
/// wasted when a call stops early.
inline constexpr int stepBytes = 2048;

/// One UTF-8 sequence of Tcl's text, and its size in bytes. A byte that starts no valid sequence is
/// a "stray" byte, and is read as a sequence of one byte whose value is that byte.
struct Sequence {
    char32_t value;
    int size;

    bool isStray() const { return size == 1 && value >= 0x80; }
    bool isSurrogate() const { return isHighSurrogate(value) || impl32::isLowSurrogate(value); }
    bool isSupplementary() const { return impl32::isAstral(value); }
};

inline Sequence sequenceAt(std::string_view text) {
    const impl32::Decoded first = impl32::decodeSequence(text.data(), text.size());
    return {first.value, static_cast<int>(first.size)};
}

/// Reads the first sequence as sequenceAt does, but takes a surrogate pair for one sequence.
inline Sequence characterAt(std::string_view text) {
    const Sequence first = sequenceAt(text);
    if (!isHighSurrogate(first.value)) {
        return first;
    }
    const impl32::Decoded both =
        impl32::decodeCodePoint(text.data(), text.size(), UtfForm::surrogates);
    return {both.value, static_cast<int>(both.size)};
}

/// Whether all of `text` is the beginning of a single sequence whose last bytes are missing.
inline bool isCutShort(std::string_view text) {
    return text.size() < impl32::leadOf(impl32::byteAt(text.data())).size &&
           std::all_of(text.begin() + 1, text.end(),
                       [](unsigned char byte) { return impl32::isTrail(byte); });
}

inline int put(char32_t value, char* target, UtfForm utfForm = UtfForm::whole) {
    return static_cast<int>(impl32::encode(value, target, utfForm));
}

// 8.6 converts a 4-byte sequence in two steps. After the high surrogate it reports one byte as
// read, and the other three bytes then stand for the low surrogate. When a call ends between the
// two steps, the "inside mark" in the top 16 bits of the Tcl_EncodingState tells the next call so.
inline constexpr std::uintptr_t markMask = 0xFFFFUL << 48U;
inline constexpr std::uintptr_t insideMark = 0xD622UL << 48U;

/// Sets the inside mark. Returns false if the encoding's own state is using those bits.
inline bool markInside(Tcl_EncodingState* state) {
    const auto word = reinterpret_cast<std::uintptr_t>(*state);
    if ((word & markMask) != 0) {
        return false;
    }
    *state = reinterpret_cast<Tcl_EncodingState>(word | insideMark);
    return true;
}

/// Returns whether the request starts inside a 4-byte sequence, and removes the inside mark.
inline bool takeInsideMark(const Request& request) {
    const auto word = reinterpret_cast<std::uintptr_t>(*request.state);
    if ((request.flags & TCL_ENCODING_START) != 0 || (word & markMask) != insideMark) {
        return false;
    }
    *request.state = reinterpret_cast<Tcl_EncodingState>(word & ~markMask);
    return request.source.size() >= surrogateSize;
}

/// Returns the low surrogate that the last three bytes of a 4-byte sequence stand for.
inline char32_t lowOfRest(std::string_view rest) {
    return impl32::lowSurrogateOf((rest[1] & 0x3FU) << 6U | (rest[2] & 0x3FU));
}

/// Clears the state at the start of a conversion, so that junk in it cannot pass for the inside
/// mark.
inline void begin(const Request& request) {
    if ((request.flags & TCL_ENCODING_START) != 0) {
        *request.state = nullptr;
    }
}

} // namespace tclshim::bridge::parts
