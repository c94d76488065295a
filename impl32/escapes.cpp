// Reads the backslash sequences that have a special meaning: control characters, backslash-newline,
// and hexadecimal and octal numbers.

#include "impl32/escapes.hpp"

#include "impl32/utf8.hpp"

#include <cstring>

namespace tclshim::impl32 {
namespace {

/// Reads a number of up to `most` digits, and advances `at` past them. It stops before a digit that
/// would take the value above `limit`.
char32_t readNumber(const char*& at, unsigned base, int most, char32_t limit) {
    char32_t value = 0;
    for (; most > 0 && digitValue(*at) < base && value <= limit / base; --most) {
        value = value * base + digitValue(*at++);
    }
    return value;
}

/// Reads a hexadecimal escape of up to `most` digits. `at` points to its letter: x, u or U. If no
/// digit follows, the result is the letter itself.
char32_t readHex(const char*& at, int most) {
    const char32_t letter = byteAt(at++);
    return digitValue(*at) < 16 ? readNumber(at, 16, most, lastCodePoint) : letter;
}

} // namespace

std::optional<char32_t> readSpecialEscape(const char*& at) {
    constexpr std::string_view letters = "abfnrtv";
    constexpr std::string_view controls = "\a\b\f\n\r\t\v";
    if (const std::size_t found = letters.find(*at); found != std::string_view::npos) {
        ++at;
        return static_cast<char32_t>(controls[found]);
    }
    switch (*at) {
    case '\0':
        return '\\';
    case '\n':
        at += 1 + std::strspn(at + 1, " \t");
        return ' ';
    case 'x':
        return readHex(at, 2);
    case 'u':
        return readHex(at, 4);
    case 'U':
        return readHex(at, 8);
    default:
        return digitValue(*at) < 8 ? std::optional(readNumber(at, 8, 3, 0377)) : std::nullopt;
    }
}

} // namespace tclshim::impl32
