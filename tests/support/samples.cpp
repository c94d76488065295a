// The pools of awkward characters and byte sequences, and the rules for making random arguments
// from them.

#include "tests/support/samples.hpp"

#include <random>

namespace tclshim::test {
namespace {

using namespace std::string_view_literals;

// These pools have the first and last character of each size of sequence, the characters that are
// special in glob patterns, and letters whose other case takes a different number of bytes.
constexpr std::u32string_view ascii = U"aAbBiIkKzZ019 _@`{\x01\x7F-]*?[\\";
constexpr std::u32string_view bmp =
    U"\0\x80\x9F\xB5\xDF\xC9\xE9\xFF\x130\x131\x152\x153\x17F\x1C4\x1C5\x1C6\x23A\x250\x3A3\x3C2"
    U"\x416\x436\x7FF\x800\x10D0\x1C90\x1E9E\x20AC\x212A\x2C65\x4E2D\xD55C\xD7FF\xE000\xFEFF\xFF21"
    U"\xFFFD\xFFFF"sv;
constexpr std::u32string_view astral = U"\x10000\x10400\x10428\x1D11E\x1E900\x1E922\x1F600\x1F91D"
                                       U"\x20000\x3FFFF\x40000\x100000\x10FFFF";
constexpr std::u32string_view surrogates = U"\xD800\xD801\xD83E\xDBFF\xDC00\xDC28\xDD1D\xDFFF";

// Malformed UTF-8: stray bytes, overlong encodings, values beyond U+10FFFF, and the three trail
// bytes of a 4-byte sequence after a 3-byte high surrogate that agrees with them.
constexpr std::string_view faults[] = {"\x80",
                                       "\x81",
                                       "\x8F",
                                       "\x90",
                                       "\x9F",
                                       "\xA0",
                                       "\xBF",
                                       "\xC0",
                                       "\xC1",
                                       "\xC2",
                                       "\xDF",
                                       "\xE0",
                                       "\xED",
                                       "\xEF",
                                       "\xF0",
                                       "\xF4",
                                       "\xF5",
                                       "\xFF",
                                       "\xC0\x81",
                                       "\xC1\x80",
                                       "\xE0\x80\x80",
                                       "\xE0\x9F\xBF",
                                       "\x9F\xA4\x9D",
                                       "\xF0\x8F\xBF\xBF",
                                       "\xF4\x90\x80\x80",
                                       "\xF7\xBF\xBF\xBF",
                                       "\xF8\x90\x80\x80\x80",
                                       "\xED\xA0\xBE\x9F\xA4\x9D"};

std::u32string bytesAsCharacters(std::string_view bytes) {
    std::u32string units;
    for (const char byte : bytes) {
        units += static_cast<unsigned char>(byte);
    }
    return units;
}

int lengthInRealTcl(const std::string& text, Width width) {
    return StringSlots::ofRealTcl(width).call(Fn::NumUtfChars, text.c_str(), -1);
}

std::string toBytes(std::u32string_view units) {
    return {units.begin(), units.end()};
}

} // namespace

Sampler::Sampler(unsigned seed)
    : choices_([random = std::mt19937(seed)](unsigned limit) mutable { return random() % limit; }) {
}

std::size_t Sampler::size() {
    return below(8) != 7 ? below(9) : below(200);
}

char32_t Sampler::character(TextKind kind) {
    const auto oneOf = [this](std::u32string_view pool) { return pool[below(pool.size())]; };
    const unsigned choice = below(10);
    if (choice < 4) {
        return oneOf(ascii);
    }
    if (choice < 6 || kind == TextKind::bmp) {
        return choice == 5 ? 0x80 + below(0xD800 - 0x80) : oneOf(bmp);
    }
    if (choice < 8 && kind != TextKind::astral) {
        return oneOf(surrogates);
    }
    return choice == 9 ? 0x10000 + below(0x100000) : oneOf(astral);
}

std::u32string Sampler::characters(TextKind kind, std::size_t size) {
    std::u32string result;
    while (result.size() < size) {
        // Runs of one character reach the kernels' paths for uniform blocks.
        const std::size_t run = size > 32 && below(16) == 15 ? below(size - result.size()) + 1 : 1;
        result.append(run, character(kind));
    }
    return result;
}

std::string Sampler::text(TextKind kind, std::size_t size) {
    std::string bytes = toUtf8(characters(kind, size));
    if (kind != TextKind::malformed) {
        return bytes;
    }
    for (unsigned damage = 1 + below(3 + size / 16); damage != 0; --damage) {
        const std::size_t at = bytes.size() - below(bytes.size() + 1);
        if (below(3) == 2) {
            bytes.erase(at, 1);
        } else {
            bytes.insert(at, faults[below(std::size(faults))]);
        }
    }
    return bytes;
}

std::u32string Sampler::patternFor(std::u32string_view characters) {
    std::u32string pattern;
    int starsLeft = 3; // Tcl's matching takes time exponential in the number of stars.
    for (std::size_t i = 0; i <= characters.size(); ++i) {
        const std::u32string c(characters.substr(i, 1));
        const auto other = [this] { return std::u32string(1, ascii[below(ascii.size())]); };
        const unsigned choice = below(characters.size() > 12 ? 200 : 16);
        if (choice == 1 && starsLeft-- > 0) {
            pattern += '*';
            i += below(characters.size() - i + 1);
        } else if (choice == 2) {
            pattern += '?';
        } else if (choice == 3) {
            pattern += U'[' + other() + c + other() + U']';
        } else if (choice == 4) {
            pattern += U'[' + c + U'-' + other() + (below(4) != 0 ? U"]" : U"");
        } else if (choice == 5) {
            pattern += U'[' + other() + U'-' + c + U']';
        } else if (choice == 6) {
            pattern += U'[' + c + (below(2) != 0 ? U"a-]*]" : U"");
        } else if (choice == 7 || c == U"*") {
            pattern += U'\\' + c;
        } else {
            pattern += c == U"a" ? U"A" : c;
        }
    }
    return pattern;
}

/// Returns a text that starts as `text` does, except perhaps for the case of one letter, and then
/// continues with `other`.
template <typename Text>
Text Sampler::altered(Text text, const Text& other) {
    if (const std::size_t letter = text.find('a'); letter != Text::npos && below(2) != 0) {
        text[letter] = 'A';
    }
    return below(4) == 0 ? text : text.substr(0, text.size() - below(text.size() + 1)) + other;
}

std::string Sampler::escape(TextKind kind) {
    constexpr std::string_view starts[] = {
        "",  "x", "u",     "U",      "U00", "U0010",       "U0011",    "U1", "U000D", "Ud",
        "0", "3", "4",     "8",      "\n",  "\n \t",       "a",        "b",  "f",     "n",
        "r", "t", "ud83e", "U0000d", "uD8", "uD83E\\uDD1", "UD83E\\U", "v",  "X"};
    std::string text = "\\" + std::string(starts[below(std::size(starts))]);
    for (unsigned digits = below(3) != 0 ? below(9) : 0; digits != 0; --digits) {
        text += "00112789aDdfFg"[below(14)];
    }
    return below(100) == 99 ? "" : text + this->text(kind, below(2));
}

Call Sampler::textCall(Fn function, Width width, TextKind kind) {
    const std::string bytes = text(kind, size());
    const int length = lengthInRealTcl(bytes, width);
    const auto byteCount = static_cast<int>(bytes.size());
    switch (function) {
    case Fn::UtfAtIndex:
    case Fn::UniCharAtIndex:
        return {function, {bytes}, {}, {between(-2, length)}};
    case Fn::GetUniChar:
    case Fn::GetRange:
        return {function, {bytes}, {}, {between(-2, length + 2), between(-2, length + 2)}};
    case Fn::UtfNext:
    case Fn::UtfPrev:
        return {function, {bytes}, {}, {between(0, byteCount)}};
    case Fn::UtfCharComplete:
        return {function, {bytes.substr(below(bytes.size() + 1)) + "abcd"}, {}, {between(0, 4)}};
    case Fn::UtfFindFirst:
    case Fn::UtfFindLast: {
        const char32_t wanted = character(kind);
        const std::string both = bytes + toUtf8({&wanted, below(2)});
        return {function, {both + text(kind, size()) + both}, {}, {static_cast<int>(wanted)}};
    }
    case Fn::UtfNcmp:
    case Fn::UtfNcasecmp: {
        const std::string other = altered(bytes, text(kind, size()));
        const int shorter = std::min(length, lengthInRealTcl(other, width));
        return {function, {bytes, other}, {}, {shorter - between(0, below(2) != 0 ? 0 : shorter)}};
    }
    case Fn::StringMatch:
    case Fn::StringCaseMatch: {
        if (kind == TextKind::malformed) {
            return {function,
                    {bytes, toBytes(patternFor(bytesAsCharacters(bytes)))},
                    {},
                    {between(0, 1)}};
        }
        const std::u32string whole = characters(kind, size());
        return {function, {toUtf8(whole), toUtf8(patternFor(whole))}, {}, {between(0, 1)}};
    }
    default:
        return {function, {bytes}, {}, {between(-1, 0)}};
    }
}

Call Sampler::call(Fn function, Width width, TextKind kind) {
    const auto array = [&] { return unitsOf(characters(kind, size()), width); };
    switch (function) {
    case Fn::Backslash:
    case Fn::UtfBackslash:
        return {function, {escape(kind)}, {}, {}};
    case Fn::UniCharToUtf:
        return {function, {}, {characters(kind, size()) + char32_t{0x110000 + below(99)}}, {}};
    case Fn::UniCharLen:
    case Fn::UniCharToUtfDString:
    case Fn::NewUnicodeObj:
        return {function, {}, {array()}, {between(-1, 0)}};
    case Fn::SetUnicodeObj:
    case Fn::AppendUnicodeToObj:
        return {function, {text(kind, size())}, {array()}, {between(-1, 0)}};
    case Fn::UniCharNcmp:
    case Fn::UniCharNcasecmp: {
        const std::u32string first = array();
        const std::u32string second = altered(first, array());
        const auto shorter = static_cast<int>(std::min(first.size(), second.size()));
        return {function, {}, {first, second}, {between(shorter / 2, shorter + 1)}};
    }
    case Fn::UniCharCaseMatch:
    case Fn::UniCharMatch: {
        const std::u32string units = array();
        return {function, {}, {units, patternFor(units)}, {between(0, 1)}};
    }
    default:
        return textCall(function, width, kind);
    }
}

} // namespace tclshim::test
