// How cases spell strings: b: bytes, h: 16-bit units or w: code points, in hexadecimal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tclshim::tools {

struct Text {
    std::size_t width; ///< The bytes of a unit: 1, 2 or 4.
    std::vector<std::uint32_t> units;
};

bool isText(std::string_view word);

/// Throws std::invalid_argument unless the word is a well-formed string.
Text parseText(std::string_view word);

std::string format(const Text& text);

/// A unit with as many digits as its width gets.
std::string formatUnit(std::uint32_t unit, std::size_t width);

std::vector<std::string> split(std::string_view line, char separator);

} // namespace tclshim::tools
