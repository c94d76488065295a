// The stubs functions for UTF-32 callers that take UTF-8 text or an array of Tcl_UniChar. They give
// the same answers as Tcl 9, on either host.

#include "impl32/adapters.hpp"
#include "impl32/compare.hpp"
#include "impl32/escapes.hpp"
#include "impl32/glob.hpp"
#include "impl32/letter_case.hpp"
#include "impl32/search.hpp"
#include "impl32/stepping.hpp"

namespace tclshim::impl32 {
namespace {

using Reader = Utf8Reader<char32_t>;

constexpr unsigned longestSequence = 4;

bool startsWithHighSurrogate(const char* text) {
    return isHighSurrogate(decodeSequence(text, surrogateSize).value);
}

/// Whether the four bytes at `at` are a valid 4-byte sequence. It tests them together, as one
/// big-endian word.
bool isAstralSequence(const char* at) {
    std::uint32_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word = __builtin_bswap32(word);
    return (word & 0x00C0C0C0) == 0x00808080 && word >= 0xF0900000 && word < 0xF4900000;
}

/// Whether the last two bytes of `text` belong to complete characters. This is a quick way to rule
/// out the case that decodeWithRawEnd handles.
bool endsCleanly(std::string_view text) {
    if (!text.empty() && byteAt(&text.back()) < 0x80) {
        text.remove_suffix(1);
    }
    if (text.empty() || byteAt(&text.back()) < 0x80) {
        return true;
    }
    const char* const end = text.data() + text.size();
    if (text.size() >= longestSequence && isAstralSequence(end - longestSequence)) {
        return true;
    }
#pragma GCC unroll 2
    for (unsigned size = 2; size < longestSequence; ++size) {
        if (size <= text.size() && !isTrail(byteAt(end - size))) {
            return decodeSequence(end - size, size).size == size &&
                   (size > 2 || text.size() == 2 || byteAt(end - 3) < 0xF0);
        }
    }
    return false;
}

/// Decodes a text that may end in an incomplete sequence. Tcl 9's Tcl_UtfToUniCharDString stops
/// decoding at the first byte that might need more bytes than are left, and reads each of the
/// remaining bytes as Latin-1. This does the same.
[[gnu::cold]] char32_t* decodeWithRawEnd(Tcl_DString* string, std::string_view text) {
    std::size_t at = settledPart(text.substr(0, std::max<std::size_t>(text.size(), 3) - 3)).size();
    while (at < text.size() &&
           isComplete(&text[at], static_cast<int>(text.size() - at), longestSequence)) {
        at += decodeCodePoint(&text[at], text.size() - at, hostUtfForm()).size;
    }
    const int start = string->length;
    appendDecoded<char32_t>(string, text.substr(0, at));
    for (const char& byte : text.substr(at)) {
        char latin1[2];
        appendDecoded<char32_t>(string, {latin1, encode(byteAt(&byte), latin1)});
    }
    return reinterpret_cast<char32_t*>(string->string + start);
}

} // namespace

int TclNumUtfChars(const char* text, int length) {
    return host::narrow(count<char32_t>(counted<char>(text, length)), "Tcl_NumUtfChars");
}

const char* TclUtfAtIndex(const char* text, int index) {
    return readerAt<char32_t>(text, std::max(index, 0)).position();
}

int Tclshim_UniCharAtIndex(const char* text, int index) {
    return index < 0 ? -1 : static_cast<int>(readerAt<char32_t>(text, index).next());
}

int Tcl_UtfToUniChar(const char* text, int* character) {
    const Decoded decoded = decode<char32_t>(text, untilNul, 0, hostUtfForm());
    *character = static_cast<int>(decoded.value);
    return static_cast<int>(decoded.size);
}

int Tclshim_UniCharToUtf(int character, char* out) {
    return static_cast<int>(encode(static_cast<char32_t>(character), out));
}

int* Tcl_UtfToUniCharDString(const char* bytes, int length, Tcl_DString* string) {
    if (bytes == nullptr) {
        return nullptr;
    }
    const std::string_view text = counted<char>(bytes, length);
    return reinterpret_cast<int*>(endsCleanly(text) ? appendDecoded<char32_t>(string, text)
                                                    : decodeWithRawEnd(string, text));
}

char* Tcl_UniCharToUtfDString(const int* characters, int length, Tcl_DString* string) {
    return characters != nullptr ? appendEncoded(string, counted<char32_t>(characters, length))
                                 : nullptr;
}

int Tcl_UniCharLen(const int* characters) {
    return host::narrow(counted<char32_t>(characters).size(), "Tcl_UniCharLen");
}

int Tcl_UtfCharComplete(const char* text, int length) {
    // In Tcl 8.6, decoding a high surrogate goes on to look for a low surrogate. So the character
    // is not complete until there are six bytes, or the fourth byte shows that none follows.
    if (!host::isTcl9() && length >= 3 && length < 6 && startsWithHighSurrogate(text)) {
        return length > 3 && text[3] != text[0];
    }
    return isComplete(text, length, longestSequence);
}

const char* Tcl_UtfNext(const char* text) {
    if (!isTrail(byteAt(text))) {
        return text + decode<char32_t>(text, untilNul, 0, hostUtfForm()).size;
    }
    const char* const limit = text + longestSequence - 1;
    while (text != limit && isTrail(byteAt(text))) {
        ++text;
    }
    return text;
}

const char* Tcl_UtfPrev(const char* text, const char* start) {
    const char* previous = stepBack(text, start, longestSequence);
    const bool endsPair = !host::isTcl9() && previous - start >= 3 && text - previous == 3 &&
                          isLowSurrogate(decodeSequence(previous, surrogateSize).value) &&
                          startsWithHighSurrogate(previous - surrogateSize);
    return endsPair ? previous - surrogateSize : previous;
}

const char* Tclshim_UtfFindFirst(const char* text, int character) {
    return findFirst<Reader>(text, static_cast<char32_t>(character));
}

const char* Tclshim_UtfFindLast(const char* text, int character) {
    return findLast<Reader>(text, static_cast<char32_t>(character));
}

int Tclshim_UtfBackslash(const char* text, int* read, char* out) {
    char unwanted[longestSequence];
    return static_cast<int>(
        encode(readEscape<Reader>(text, read), out != nullptr ? out : unwanted));
}

char Tclshim_Backslash(const char* text, int* read) {
    return static_cast<char>(readEscape<Reader>(text, read));
}

int Tclshim_UtfToLower(char* text) {
    return host::narrow(changeCase(text, Case::lower, hostUtfForm()), "Tcl_UtfToLower");
}

int Tclshim_UtfToTitle(char* text) {
    return host::narrow(changeCase(text, Case::title, hostUtfForm()), "Tcl_UtfToTitle");
}

int Tclshim_UtfToUpper(char* text) {
    return host::narrow(changeCase(text, Case::upper, hostUtfForm()), "Tcl_UtfToUpper");
}

int TclUtfNcmp(const char* a, const char* b, std::size_t limit) {
    return compareTexts<char32_t, KeepCase>(a, b, limit);
}

int TclUtfNcasecmp(const char* a, const char* b, std::size_t limit) {
    return compareTexts<char32_t, IgnoreCase>(a, b, limit);
}

int Tclshim_UniCharNcmp(const int* a, const int* b, unsigned long size) {
    return compareArrays<char32_t, KeepCase>(a, b, size);
}

int Tclshim_UniCharNcasecmp(const int* a, const int* b, unsigned long size) {
    return compareArrays<char32_t, IgnoreCase>(a, b, size);
}

int Tclshim_StringCaseMatch(const char* text, const char* pattern, int ignoreCase) {
    return matchesGlob(Reader(text), Reader(pattern), ignoreCase != 0);
}

int Tclshim_StringMatch(const char* text, const char* pattern) {
    return Tclshim_StringCaseMatch(text, pattern, 0);
}

int Tclshim_UniCharCaseMatch(const int* text, const int* pattern, int ignoreCase) {
    return matchesGlob(ArrayReader(counted<char32_t>(text)),
                       ArrayReader(counted<char32_t>(pattern)), ignoreCase != 0);
}

} // namespace tclshim::impl32
