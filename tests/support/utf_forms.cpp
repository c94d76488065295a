// The tests' reference conversions, written for clarity rather than speed.

#include "tests/support/utf_forms.hpp"

#include <cstring>

namespace tclshim::test {
namespace {

void appendHex(std::string& text, char32_t number, int digits) {
    while (digits-- > 0) {
        text += "0123456789ABCDEF"[number >> (4 * digits) & 15U];
    }
}

/// The ten data bits of the 3-byte surrogate at the start of `bytes`, or -1 if there is none of
/// that `kind`. `kind` is the high nibble of the second byte: 0xA0 for a high surrogate, 0xB0 for a
/// low one.
int surrogateAt(std::string_view bytes, int kind) {
    const bool isSurrogate = bytes.size() >= 3 && bytes[0] == '\xED' && (bytes[1] & 0xF0) == kind &&
                             (bytes[2] & 0xC0) == 0x80;
    return isSurrogate ? (bytes[1] & 15) * 64 + (bytes[2] & 63) : -1;
}

} // namespace

std::string toUtf8(std::u32string_view characters) {
    std::string bytes;
    for (const char32_t c : characters) {
        const int trails = (c == 0 || c > 0x7F) + (c > 0x7FF) + (c > 0xFFFF);
        bytes += static_cast<char>("\x00\xC0\xE0\xF0"[trails] | c >> (6 * trails));
        for (int i = trails - 1; i >= 0; --i) {
            bytes += static_cast<char>(0x80 | (c >> (6 * i) & 63U));
        }
    }
    return bytes;
}

std::u32string toUtf16(std::u32string_view characters) {
    std::u32string units;
    for (const char32_t c : characters) {
        if (c > 0xFFFF) {
            units += static_cast<char32_t>(0xD800 + (c - 0x10000) / 1024);
        }
        units += c > 0xFFFF ? 0xDC00 + c % 1024 : c;
    }
    return units;
}

std::string encodedFor(const Tcl& tcl, std::u32string_view characters) {
    return tcl.isTcl9() ? toUtf8(characters) : toUtf8(toUtf16(characters));
}

std::string joinedSurrogates(std::string_view bytes) {
    std::string joined;
    while (!bytes.empty()) {
        const int high = surrogateAt(bytes, 0xA0);
        const int low = high < 0 ? -1 : surrogateAt(bytes.substr(3), 0xB0);
        if (low < 0) {
            joined += bytes[0];
        } else {
            joined += toUtf8(std::u32string(1, 0x10000 + high * 1024 + low));
        }
        bytes.remove_prefix(low < 0 ? 1 : 6);
    }
    return joined;
}

std::u32string unitsOf(std::u32string_view characters, Width width) {
    return width == Width::utf16 ? toUtf16(characters) : std::u32string(characters);
}

std::string packed(std::u32string_view units, Width width) {
    std::string bytes;
    for (const char32_t& unit : units) {
        bytes.append(reinterpret_cast<const char*>(&unit), static_cast<std::size_t>(width));
    }
    return bytes;
}

std::u32string unpacked(std::string_view bytes, Width width) {
    const auto size = static_cast<std::size_t>(width);
    std::u32string units(bytes.size() / size, 0);
    for (std::size_t i = 0; i < units.size(); ++i) {
        std::memcpy(&units[i], &bytes[i * size], size);
    }
    return units;
}

std::string hexOf(std::string_view bytes) {
    std::string text = "b:";
    for (const char byte : bytes) {
        appendHex(text, static_cast<unsigned char>(byte), 2);
    }
    return text;
}

std::string hexOf(std::u32string_view units, Width width) {
    std::string text = width == Width::utf16 ? "h:" : "w:";
    for (const char32_t unit : units) {
        appendHex(text, unit, width == Width::utf16 ? 4 : 6);
    }
    return text;
}

} // namespace tclshim::test
