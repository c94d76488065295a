// The stubs functions for UTF-16 callers that take UTF-8 text or an array of Tcl_UniChar. They give
// the same answers as Tcl 8.6, on either host.

#include "compat16/adapters.hpp"
#include "impl32/compare.hpp"
#include "impl32/escapes.hpp"
#include "impl32/glob.hpp"
#include "impl32/letter_case.hpp"
#include "impl32/search.hpp"
#include "impl32/stepping.hpp"

namespace tclshim::compat16 {
namespace {

using impl32::ArrayReader;
using impl32::Case;
using impl32::counted;
using impl32::IgnoreCase;
using impl32::KeepCase;

/// The most bytes that one step or one encoded character may take. A UTF-16 caller was built with
/// TCL_UTF_MAX=3, so its buffer for a character holds no more.
constexpr unsigned longestSequence = 3;

/// A reader (see impl32/readers.hpp) that decodes UTF-16 units but returns a surrogate pair as one
/// code point. That is how Tcl 8.6 reads UTF-8 when it searches or matches.
class PairReader {
public:
    explicit PairReader(const char* text) : at_(text) {}

    bool done() const { return *at_ == '\0'; }
    const char* position() const { return at_; }

    [[gnu::always_inline]] char32_t next() {
        impl32::Utf8Reader<char16_t> units(at_);
        const char32_t first = units.next();
        at_ = units.position();
        if (impl32::isHighSurrogate(first)) [[unlikely]] {
            if (const char32_t second = units.next(); impl32::isLowSurrogate(second)) {
                at_ = units.position();
                return impl32::joinSurrogates(first, second);
            }
        }
        return first;
    }

private:
    const char* at_;
};

/// Folds case as Tcl 8.6's glob matching does, which leaves characters above U+FFFF unchanged.
struct IgnoreCaseOfUnits {
    char32_t operator()(char32_t c) const { return c <= 0xFFFF ? IgnoreCase{}(c) : c; }
};

char32_t toUnit(char32_t c) {
    return c <= 0xFFFF ? c : impl32::replacementCharacter;
}

/// Tcl 8.6 does not change the case of a surrogate pair, and it crashes on a 4-byte sequence.
/// UtfForm::whole leaves the pair unchanged too, and gives Tcl 9's answer for the 4-byte sequence.
int changeCase(char* text, Case target, const char* function) {
    return host::narrow(impl32::changeCase(text, target, impl32::UtfForm::whole), function);
}

} // namespace

int Tcl_NumUtfChars(const char* text, int length) {
    return host::narrow(impl32::count<char16_t>(counted<char>(text, length)), "Tcl_NumUtfChars");
}

const char* Tcl_UtfAtIndex(const char* text, int index) {
    return impl32::readerAt<char16_t>(text, std::max(index, 0)).position();
}

int Tcl_UniCharAtIndex(const char* text, int index) {
    return index < 0 ? 0 : static_cast<int>(impl32::readerAt<char16_t>(text, index).next());
}

int Tcl_UtfToUniChar(const char* text, unsigned short* unit) {
    // As in Tcl 8.6, `*unit` holds the previous unit on entry. It matters only at a trail byte, and
    // is not read otherwise, because the caller may not have initialised it.
    const char32_t previous = impl32::isTrail(impl32::byteAt(text)) ? *unit : 0;
    const impl32::Decoded decoded = impl32::decodeUnit(text, impl32::untilNul, previous);
    *unit = static_cast<unsigned short>(decoded.value);
    return static_cast<int>(decoded.size);
}

int Tcl_UniCharToUtf(int unit, char* out) {
    return static_cast<int>(impl32::encode(toUnit(static_cast<char32_t>(unit)), out));
}

unsigned short* Tcl_UtfToUniCharDString(const char* text, int length, Tcl_DString* string) {
    return reinterpret_cast<unsigned short*>(
        impl32::appendDecoded<char16_t>(string, counted<char>(text, length)));
}

char* Tcl_UniCharToUtfDString(const unsigned short* units, int length, Tcl_DString* string) {
    return impl32::appendEncoded(string, counted<char16_t>(units, length));
}

int Tcl_UniCharLen(const unsigned short* units) {
    return host::narrow(counted<char16_t>(units).size(), "Tcl_UniCharLen");
}

int Tcl_UtfCharComplete(const char* text, int length) {
    return impl32::isComplete(text, length, longestSequence);
}

const char* Tcl_UtfNext(const char* text) {
    return impl32::stepForward(text, longestSequence);
}

const char* Tcl_UtfPrev(const char* text, const char* start) {
    return impl32::stepBack(text, start, longestSequence);
}

const char* Tcl_UtfFindFirst(const char* text, int character) {
    return impl32::findFirst<PairReader>(text, static_cast<char32_t>(character));
}

const char* Tcl_UtfFindLast(const char* text, int character) {
    return impl32::findLast<PairReader>(text, static_cast<char32_t>(character));
}

int Tcl_UtfBackslash(const char* text, int* read, char* out) {
    char unwanted[longestSequence];
    return Tcl_UniCharToUtf(static_cast<int>(impl32::readEscape<PairReader>(text, read)),
                            out != nullptr ? out : unwanted);
}

char Tcl_Backslash(const char* text, int* read) {
    return static_cast<char>(toUnit(impl32::readEscape<PairReader>(text, read)));
}

int Tcl_UtfToLower(char* text) {
    return changeCase(text, Case::lower, "Tcl_UtfToLower");
}

int Tcl_UtfToTitle(char* text) {
    return changeCase(text, Case::title, "Tcl_UtfToTitle");
}

int Tcl_UtfToUpper(char* text) {
    return changeCase(text, Case::upper, "Tcl_UtfToUpper");
}

int Tcl_UtfNcmp(const char* a, const char* b, unsigned long limit) {
    return impl32::compareTexts<char16_t, KeepCase>(a, b, limit);
}

int Tcl_UtfNcasecmp(const char* a, const char* b, unsigned long limit) {
    return impl32::compareTexts<char16_t, IgnoreCase>(a, b, limit);
}

int Tcl_UniCharNcmp(const unsigned short* a, const unsigned short* b, unsigned long size) {
    return impl32::compareArrays<char16_t, KeepCase>(a, b, size);
}

int Tcl_UniCharNcasecmp(const unsigned short* a, const unsigned short* b, unsigned long size) {
    return impl32::compareArrays<char16_t, IgnoreCase>(a, b, size);
}

int Tcl_StringCaseMatch(const char* text, const char* pattern, int ignoreCase) {
    return impl32::matchesGlob<IgnoreCaseOfUnits>(PairReader(text), PairReader(pattern),
                                                  ignoreCase != 0);
}

int Tcl_StringMatch(const char* text, const char* pattern) {
    return Tcl_StringCaseMatch(text, pattern, 0);
}

int TclUniCharMatch(const unsigned short* text, int textLength, const unsigned short* pattern,
                    int patternLength, int ignoreCase) {
    return impl32::matchesGlob(ArrayReader(counted<char16_t>(text, textLength)),
                               ArrayReader(counted<char16_t>(pattern, patternLength)),
                               ignoreCase != 0);
}

int Tcl_UniCharCaseMatch(const unsigned short* text, const unsigned short* pattern,
                         int ignoreCase) {
    return TclUniCharMatch(text, -1, pattern, -1, ignoreCase);
}

} // namespace tclshim::compat16
