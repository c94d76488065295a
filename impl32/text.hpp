// Counts, indexes and converts whole texts. These functions use the active kernel and the host's
// UTF form.
#pragma once

#include "impl32/kernels/kernel.hpp"
#include "impl32/readers.hpp"

#include <algorithm>
#include <cstring>

namespace tclshim::impl32 {

template <typename Unit>
using Units = std::basic_string_view<Unit>;

/// Makes a view from the pointer and length that a Tcl function was given. A negative length means
/// that the string runs to its terminator, and a null pointer means an empty string.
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

/// For fewer units than this, a plain loop is faster than a call of the kernel.
inline constexpr std::size_t kernelThreshold = 24;

/// How many bytes of a NUL-terminated text to process at a time. Each chunk is read twice, first to
/// look for the terminator and then by the kernel, so it must fit in the L1 cache.
inline constexpr std::size_t chunkSize = 16384;

inline bool endsInHighSurrogate(std::string_view text) {
    return text.size() >= surrogateSize &&
           isHighSurrogate(decodeSequence(&text[text.size() - surrogateSize], surrogateSize).value);
}

/// The "settled" part of a text is a prefix that decodes in the same way whatever bytes follow the
/// text. It leaves out at most the last character or surrogate pair, which more bytes might extend.
/// A long text can therefore be cut there and processed in pieces.
std::string_view settledPart(std::string_view text);

/// The part of readerAt that is not inlined, for an index of kernelThreshold or more.
template <typename Unit>
Utf8Reader<Unit> readerAtFarIndex(const char* text, std::size_t index);

/// Returns a reader at the unit `index` of a NUL-terminated text, or at the terminator if the text
/// is shorter than that.
template <typename Unit>
[[gnu::always_inline]] inline Utf8Reader<Unit> readerAt(const char* text, std::size_t index) {
    if (index >= kernelThreshold) {
        return readerAtFarIndex<Unit>(text, index);
    }
#pragma GCC unroll 24
    for (std::size_t i = 0; i < kernelThreshold; ++i, ++text, --index) {
        if (index == 0 || static_cast<signed char>(*text) <= 0) {
            break; // With the loop unrolled, this is the first branch that ASCII text takes.
        }
    }
    Utf8Reader<Unit> reader(text);
    reader.skip(index);
    return reader;
}

/// The byte offset of the unit `index` in a counted text, or the text's size if it has too few
/// units.
template <typename Unit>
std::size_t offsetOf(std::string_view text, std::size_t index);

/// An upper bound on the number of bytes that `units` encode to. It is exact unless they contain a
/// surrogate pair.
template <typename Unit>
std::size_t encodedSize(Units<Unit> units);

/// Makes room for `extra` more bytes and a NUL in a Tcl_DString, without changing its length.
/// Returns a pointer to the end of its present contents.
inline char* reserve(Tcl_DString* string, std::size_t extra) {
    const auto length = static_cast<std::size_t>(string->length);
    if (length + extra >= static_cast<std::size_t>(string->spaceAvl)) [[unlikely]] {
        host::resize(string, length + extra);
        string->length = static_cast<int>(length);
    }
    return string->string + length;
}

/// While the worst-case size of its result is at most this many bytes, a conversion reserves that
/// much rather than make an extra pass to measure the result.
inline constexpr std::size_t largestGuess = INT_MAX / 4;

/// Decodes `text` and appends the units to a Tcl_DString, followed by a zero unit that the length
/// does not count. Returns a pointer to the first unit that it appended.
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

/// Appends `units` to a Tcl_DString as UTF-8. Returns a pointer to the first byte that it appended.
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
