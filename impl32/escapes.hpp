// Backslash sequences, by the rules of TIP 388.
#pragma once

namespace tclshim::impl32 {

/// The value of a digit in any base up to 36. Anything else is worth 36 or more.
constexpr unsigned digitValue(char c) {
    if (c >= '0' && c <= '9') {
        return static_cast<unsigned>(c - '0');
    }
    const unsigned letter = (static_cast<unsigned char>(c) | 0x20U) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

/// Reads the sequence whose backslash is at `text`, which is terminated, and gives its character.
/// Stores the number of bytes that it took in `read`, unless that is null.
template <typename Unit>
char32_t readEscape(const char* text, int* read);

} // namespace tclshim::impl32
