// Tcl's text as both directions of a conversion read it: in either spelling, and in parts.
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
/// The most text that one step handles. It bounds the work of a call that stops early.
inline constexpr int stepBytes = 2048;

/// One sequence of Tcl's text. A byte that starts none stands for itself.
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

/// The same, but a pair of halves is one.
inline Sequence characterAt(std::string_view text) {
    const Sequence first = sequenceAt(text);
    if (!isHighSurrogate(first.value)) {
        return first;
    }
    const impl32::Decoded both =
        impl32::decodeCodePoint(text.data(), text.size(), UtfForm::surrogates);
    return {both.value, static_cast<int>(both.size)};
}

/// Whether the whole text is the start of one sequence.
inline bool isCutShort(std::string_view text) {
    return text.size() < impl32::leadOf(impl32::byteAt(text.data())).size &&
           std::all_of(text.begin() + 1, text.end(),
                       [](unsigned char byte) { return impl32::isTrail(byte); });
}

inline int put(char32_t value, char* target, UtfForm utfForm = UtfForm::whole) {
    return static_cast<int>(impl32::encode(value, target, utfForm));
}

// 8.6 reports one byte of a 4-byte sequence as read once it has dealt with the high half. The
// other three then stand for the low half, and this mark in the state says so.
inline constexpr std::uintptr_t markMask = 0xFFFFUL << 48U;
inline constexpr std::uintptr_t insideMark = 0xD622UL << 48U;

inline bool markInside(Tcl_EncodingState* state) {
    const auto word = reinterpret_cast<std::uintptr_t>(*state);
    if ((word & markMask) != 0) {
        return false;
    }
    *state = reinterpret_cast<Tcl_EncodingState>(word | insideMark);
    return true;
}

/// Whether the request starts inside a 4-byte sequence. Removes the mark.
inline bool takeInsideMark(const Request& request) {
    const auto word = reinterpret_cast<std::uintptr_t>(*request.state);
    if ((request.flags & TCL_ENCODING_START) != 0 || (word & markMask) != insideMark) {
        return false;
    }
    *request.state = reinterpret_cast<Tcl_EncodingState>(word & ~markMask);
    return request.source.size() >= surrogateSize;
}

inline char32_t lowOfRest(std::string_view rest) {
    return impl32::lowSurrogateOf((rest[1] & 0x3FU) << 6U | (rest[2] & 0x3FU));
}

/// Starts a conversion from a known state, which the mark relies on.
inline void begin(const Request& request) {
    if ((request.flags & TCL_ENCODING_START) != 0) {
        *request.state = nullptr;
    }
}

} // namespace tclshim::bridge::parts
