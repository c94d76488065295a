// Splits a format string into literal text and conversion specifiers.

#include "bridge/values/conversions.hpp"

#include <algorithm>
#include <charconv>
#include <climits>

namespace tclshim::bridge {
namespace {

constexpr std::string_view decimal = "0123456789";

std::string_view take(std::string_view& text, std::size_t count) {
    const std::string_view taken = text.substr(0, count);
    text.remove_prefix(taken.size());
    return taken;
}

std::string_view takeCount(std::string_view& text) {
    return take(text, text.starts_with('*') ? 1 : text.find_first_not_of(decimal));
}

std::string_view takeCharacter(std::string_view& text) {
    std::size_t size = 1;
    while (size < text.size() && (text[size] & 0xC0) == 0x80) {
        ++size;
    }
    return take(text, size);
}

} // namespace

std::string_view takeLiteral(std::string_view& format) {
    const std::size_t percent = std::min(format.find('%'), format.size());
    return format.substr(percent).starts_with("%%")
               ? take(format, percent + 2).substr(0, percent + 1)
               : take(format, percent);
}

std::optional<Conversion> takeConversion(std::string_view& format) {
    if (!format.starts_with('%') || format.starts_with("%%")) {
        return std::nullopt;
    }
    format.remove_prefix(1);
    Conversion conversion;
    if (const std::size_t end = format.find_first_not_of(decimal);
        end != 0 && end != std::string_view::npos && format[end] == '$') {
        conversion.position = take(format, end + 1).substr(0, end);
    }
    conversion.flags = take(format, format.find_first_not_of("-#0 +"));
    conversion.width = takeCount(format);
    if (format.starts_with('.')) {
        format.remove_prefix(1);
        conversion.precision = takeCount(format);
    }
    const bool hasSize = format.starts_with('h') || format.starts_with('l');
    conversion.size = take(format, format.starts_with("ll") ? 2 : static_cast<int>(hasSize));
    conversion.type = takeCharacter(format);
    return conversion;
}

int countIn(std::string_view digits) {
    int count = digits.empty() ? 0 : INT_MAX;
    std::from_chars(digits.data(), digits.data() + digits.size(), count);
    return count;
}

} // namespace tclshim::bridge
