#include "tools/conform/notation.hpp"

#include <array>
#include <charconv>
#include <cstdio>
#include <stdexcept>

namespace tclshim::tools {
namespace {

/// Indexed by half the width.
constexpr std::string_view prefixes = "bhw";

std::size_t digitsOf(std::size_t width) {
    return width == 4 ? 6 : 2 * width;
}

} // namespace

bool isText(std::string_view word) {
    return word.size() >= 2 && prefixes.find(word[0]) != std::string_view::npos && word[1] == ':';
}

Text parseText(std::string_view word) {
    if (!isText(word)) {
        throw std::invalid_argument("not a string: " + std::string(word));
    }
    Text text{std::size_t{1} << prefixes.find(word[0]), {}};
    const std::size_t digits = digitsOf(text.width);
    for (std::size_t at = 2; at < word.size(); at += digits) {
        const std::string_view unit = word.substr(at, digits);
        const char* end =
            std::from_chars(unit.begin(), unit.end(), text.units.emplace_back(), 16).ptr;
        if (static_cast<std::size_t>(end - unit.begin()) != digits) {
            throw std::invalid_argument("bad digits in " + std::string(word));
        }
    }
    return text;
}

std::string format(const Text& text) {
    std::string word{prefixes[text.width / 2], ':'};
    for (const std::uint32_t unit : text.units) {
        word += formatUnit(unit, text.width);
    }
    return word;
}

std::string formatUnit(std::uint32_t unit, std::size_t width) {
    std::array<char, sizeof "12345678"> digits{};
    std::snprintf(digits.data(), digits.size(), "%0*X", static_cast<int>(digitsOf(width)), unit);
    return digits.data();
}

std::vector<std::string> split(std::string_view line, char separator) {
    std::vector<std::string> words;
    while (!line.empty()) {
        words.emplace_back(line.substr(0, line.find(separator)));
        line.remove_prefix(std::min(words.back().size() + 1, line.size()));
    }
    return words;
}

} // namespace tclshim::tools
