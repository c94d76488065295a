// Gets the expected answer from a real Tcl, and works round the calls for which that Tcl crashes,
// reads out of bounds or has no function.

#include "tests/support/oracle.hpp"

#include <algorithm>

namespace tclshim::test {
namespace {

bool changesCase(Fn function) {
    return function == Fn::UtfToLower || function == Fn::UtfToTitle || function == Fn::UtfToUpper;
}

bool usesCase(const Call& call) {
    const bool matches = call.function == Fn::StringCaseMatch ||
                         call.function == Fn::UniCharMatch || call.function == Fn::UniCharCaseMatch;
    return changesCase(call.function) || call.function == Fn::UtfNcasecmp ||
           call.function == Fn::UniCharNcasecmp || (matches && call.numbers[0] != 0);
}

std::u32string charactersIn(const Call& call) {
    std::u32string all;
    for (const std::string& text : call.texts) {
        for (const char* at = text.c_str(); *at != '\0';) {
            all += U'\0';
            at += StringSlots::ofRealTcl(Width::utf32).call(Fn::UtfToUniChar, at, &all.back());
        }
    }
    for (const std::u32string& units : call.arrays) {
        all += units;
    }
    return all;
}

/// Whether the call contains a letter whose case mappings differ between the two Tcls' versions of
/// Unicode. tclshim follows its host for such a letter, which the test of every code point in
/// tests/impl32/answers.cpp checks.
bool hasRecentLetter(const Call& call) {
    const auto differs = [](char32_t c) {
        const auto mapped = [c](const StringSlots& slots, Fn map) {
            return slots.call(map, static_cast<int>(c)) & 0xFFFF;
        };
        const StringSlots older =
            c <= 0xFFFF ? StringSlots::ofRealTcl(Width::utf16) : StringSlots::ofShim(Width::utf32);
        const StringSlots newer = StringSlots::ofRealTcl(Width::utf32);
        return mapped(older, Fn::UniCharToLower) != mapped(newer, Fn::UniCharToLower) ||
               mapped(older, Fn::UniCharToUpper) != mapped(newer, Fn::UniCharToUpper);
    };
    const std::u32string all = charactersIn(call);
    return std::any_of(all.begin(), all.end(), differs);
}

/// Whether the answer depends on how a surrogate pair is read. Tcl 9 counts a pair as two
/// characters, but on a Tcl 8.6 host a pair is how one character above U+FFFF is stored.
bool dependsOnPairs(const Call& call) {
    if (call.function == Fn::UtfCharComplete) {
        return call.texts[0].starts_with('\xED');
    }
    return std::any_of(call.texts.begin(), call.texts.end(),
                       [](const std::string& text) { return joinedSurrogates(text) != text; });
}

/// 8.6 crashes when it changes the case of a character that it read from 4 bytes.
bool crashesTcl86(const Call& call) {
    if (!changesCase(call.function)) {
        return false;
    }
    const std::string& text = call.texts[0];
    const StringSlots real = StringSlots::ofRealTcl(Width::utf16);
    char16_t unit = 0;
    for (const char* at = text.c_str(); *at != '\0';) {
        const bool startsWithLead = *at == '\xED';
        at += real.call(Fn::UtfToUniChar, at, &unit);
        if (unit >= 0xD800 && unit <= 0xDFFF && !startsWithLead) {
            return true;
        }
    }
    return false;
}

std::string answerOfTcl86(Call call) {
    const StringSlots real = StringSlots::ofRealTcl(Width::utf16);
    // Tcl 8.6.13 checks this index only if the text has a multibyte character, and otherwise reads
    // beyond the end. So it is asked about an index beyond such a text instead.
    if (call.function == Fn::GetUniChar &&
        call.numbers[0] >= real.call(Fn::NumUtfChars, call.texts[0].c_str(), -1)) {
        call.texts[0] = "\u00E9";
        call.numbers[0] = 1;
    }
    // Tcl 8.6's Tcl_UniCharToUtfDString does not take a negative length to mean "up to the
    // terminator", so it is given the length.
    if (call.function == Fn::UniCharToUtfDString && call.numbers[0] < 0) {
        call.arrays[0].resize(std::min(call.arrays[0].size(), call.arrays[0].find(U'\0')));
        call.numbers[0] = 0;
    }
    return perform(crashesTcl86(call) ? StringSlots::ofRealTcl(Width::utf32) : real, call);
}

/// Tcl 9 dropped some functions, but has others that answer the same question.
Call inTcl9Terms(Call call) {
    const auto toTexts = [&call](Fn function) {
        for (const std::u32string& units : call.arrays) {
            const bool isCounted = function != Fn::StringCaseMatch;
            call.texts.push_back(toUtf8(isCounted ? units : units.substr(0, units.find(U'\0'))));
        }
        return Call{function, call.texts, {}, call.numbers};
    };
    switch (call.function) {
    case Fn::GetUnicode:
        return {Fn::GetUnicodeFromObj, call.texts, {}, {}};
    case Fn::StringMatch:
        return {Fn::StringCaseMatch, call.texts, {}, {0}};
    case Fn::UniCharCaseMatch:
        return toTexts(Fn::StringCaseMatch);
    case Fn::UniCharNcmp:
        return toTexts(Fn::UtfNcmp);
    case Fn::UniCharNcasecmp:
        return toTexts(Fn::UtfNcasecmp);
    default:
        return call;
    }
}

std::string backslashInTcl9(const Call& call) {
    const StringSlots real = StringSlots::ofRealTcl(Width::utf32);
    int read = 0;
    char bytes[8] = {};
    // Tcl skips the first byte without reading it, so an empty text needs a second zero after its
    // terminator.
    real.call(Fn::UtfBackslash, (call.texts[0] + '\0').c_str(), &read, bytes);
    return std::to_string(read) + ' ' +
           std::to_string(real.call(Fn::UniCharAtIndex, bytes, 0) & 0xFF);
}

} // namespace

std::optional<std::string> expectedAnswer(Width width, const Call& call) {
    if (usesCase(call) && hasRecentLetter(call)) {
        return std::nullopt;
    }
    if (width == Width::utf16) {
        return answerOfTcl86(call);
    }
    if (!hostTcl().isTcl9() && dependsOnPairs(call)) {
        return std::nullopt;
    }
    return call.function == Fn::Backslash
               ? backslashInTcl9(call)
               : perform(StringSlots::ofRealTcl(width), inTcl9Terms(call));
}

} // namespace tclshim::test
