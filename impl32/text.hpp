// Counting, indexing and converting whole texts, on the active kernel and in the host's spelling.
#pragma once

#include "impl32/kernels/kernel.hpp"
#include "impl32/readers.hpp"

#include <algorithm>
#include <cstring>

namespace tclshim::impl32 {

template <typename Unit>
using Units = std::basic_string_view<Unit>;

/// A counted argument: a negative length means up to the terminator, and null means empty.
template <typename Unit, typename Element>
Units<Unit> counted(const Element* units, int length = -1) {
    static_assert(sizeof(Unit) == sizeof(Element));
    const auto* start = reinterpret_cast<const Unit*>(units);
    if (start == nullptr) {
        return {};
    }
    return length < 0 ? Units<Unit>(start) : Units<Unit>(start, static_cast<std::size_t>(length));
}

template <typename Unit>
const Routines<Unit>& routines() {
    return activeKernel->routines<Unit>(hostUtfForm());
}

template <typename Unit>
std::size_t count(std::string_view text) {
    return routines<Unit>().count(text);
}

/// Below this many characters, a plain loop beats a call of the kernel.
inline constexpr std::size_t kernelThreshold = 24;

/// How much of a terminated text to take at a time: it is still in the first-level cache when the
/// kernel follows the search for the terminator.
inline constexpr std::size_t chunkSize = 16384;

inline bool endsInHighSurrogate(std::string_view text) {
    return text.size() >= surrogateSize &&
           isHighSurrogate(decodeSequence(&text[text.size() - surrogateSize], surrogateSize).value);
}

/// The longest start of `text` that reads the same whatever follows `text`.
std::string_view settledPart(std::string_view text);

/// readerAt for an index of kernelThreshold or more.
template <typename Unit>
Utf8Reader<Unit> readerAtFarIndex(const char* text, std::size_t index);

/// A reader at the unit `index` of a terminated text, or at its terminator if that comes first.
template <typename Unit>
[[gnu::always_inline]] inline Utf8Reader<Unit> readerAt(const char* text, std::size_t index) {
    if (index >= kernelThreshold) {
        return readerAtFarIndex<Unit>(text, index);
    }
#pragma GCC unroll 24
    for (std::size_t i = 0; i < kernelThreshold; ++i, ++text, --index) {
        if (index == 0 || static_cast<signed char>(*text) <= 0) {
            break; // Unrolled, a short ASCII text takes no jump until here.
        }
    }
    Utf8Reader<Unit> reader(text);
    reader.skip(index);
    return reader;
}

/// The offset of the unit `index` in a counted text, or the text's size if it has too few.
template <typename Unit>
std::size_t offsetOf(std::string_view text, std::size_t index);

/// At least as many bytes as `units` encode to, and no more unless they hold a surrogate pair.
template <typename Unit>
std::size_t encodedSize(Units<Unit> units);

/// Makes room for `extra` more bytes and a NUL in a Tcl_DString, and gives its end.
inline char* reserve(Tcl_DString* string, std::size_t extra) {
    const auto length = static_cast<std::size_t>(string->length);
    if (length + extra >= static_cast<std::size_t>(string->spaceAvl)) [[unlikely]] {
        host::resize(string, length + extra);
        string->length = static_cast<int>(length);
    }
    return string->string + length;
}

/// Up to this size, a conversion reserves room for the worst case rather than measure first.
inline constexpr std::size_t largestGuess = INT_MAX / 4;

/// Appends `text` as units, and a zero unit that the length does not count. Gives their start.
template <typename Unit>
Unit* appendDecoded(Tcl_DString* string, std::string_view text) {
    const std::size_t most = text.size() * sizeof(Unit) + string->length <= largestGuess
                                 ? text.size()
                                 : count<Unit>(text);
    char* const start = reserve(string, (most + 1) * sizeof(Unit));
    const std::size_t size =
        routines<Unit>().decode(text, reinterpret_cast<Unit*>(start)) * sizeof(Unit);
    std::memset(start + size, 0, sizeof(Unit));
    string->length += static_cast<int>(size);
    return reinterpret_cast<Unit*>(start);
}

/// Appends `units` as UTF-8, and gives the start of that.
template <typename Unit>
char* appendEncoded(Tcl_DString* string, Units<Unit> units) {
    const std::size_t worst =
        units.size() * encodedSize(isUtf16<Unit> ? 0xFFFF : lastCodePoint, hostUtfForm());
    char* const start =
        reserve(string, worst + string->length <= largestGuess ? worst : encodedSize(units));
    const std::size_t size = routines<Unit>().encode(units, start);
    start[size] = '\0';
    string->length += static_cast<int>(size);
    return start;
}

} // namespace tclshim::impl32
