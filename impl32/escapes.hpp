// Backslash sequences, by the rules of TIP 388.
#pragma once

#include "host/host.hpp"

#include <optional>

namespace tclshim::impl32 {

/// The value of a digit in any base up to 36. Anything else is worth 36 or more.
constexpr unsigned digitValue(char c) {
    if (c >= '0' && c <= '9') {
        return static_cast<unsigned>(c - '0');
    }
    const unsigned letter = (static_cast<unsigned char>(c) | 0x20U) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

/// Reads what follows a backslash and moves `at` past it, if that has a meaning of its own.
std::optional<char32_t> readSpecialEscape(const char*& at);

/// Reads the sequence whose backslash is at `text`, which is terminated, and gives its character.
/// Stores the number of bytes that it took in `read`, unless that is null.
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
        // Tcl takes an empty text for a lone backslash.
        *read = at == text ? 1 : host::narrow(at - text, "Tcl_UtfBackslash");
    }
    return *c;
}

} // namespace tclshim::impl32
