// Reads backslash sequences for Tcl_UtfBackslash and Tcl_Backslash, by the rules of TIP 388.
#pragma once

#include "host/host.hpp"

#include <optional>

namespace tclshim::impl32 {

/// The value of `c` as a digit in any base up to 36, or 36 if it is neither a digit nor a letter.
constexpr unsigned digitValue(char c) {
    if (c >= '0' && c <= '9') {
        return static_cast<unsigned>(c - '0');
    }
    const unsigned letter = (static_cast<unsigned char>(c) | 0x20U) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

/// Reads the part of a sequence after the backslash, such as n or x41, advances `at` past it, and
/// returns the character that it means. If the character at `at` has no special meaning there, it
/// returns nothing and leaves `at` alone.
std::optional<char32_t> readSpecialEscape(const char*& at);

/// Returns the character for the backslash sequence at the start of `text`, which is
/// NUL-terminated. Stores the size of the sequence in bytes in `read`, unless that is null.
template <typename Reader>
char32_t readEscape(const char* text, int* read) {
    const char* at = *text != '\0' ? text + 1 : text;
    std::optional<char32_t> c = readSpecialEscape(at);
    if (!c) {
        Reader itself(at);
        c = itself.next();
        at = itself.position();
    }
    if (read != nullptr) {
        // Tcl treats an empty text as a lone backslash, and so reports one byte read.
        *read = at == text ? 1 : host::narrow(at - text, "Tcl_UtfBackslash");
    }
    return *c;
}

} // namespace tclshim::impl32
