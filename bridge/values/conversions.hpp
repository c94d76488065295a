// The syntax of 8.6's format strings, which has fewer size modifiers and conversion types than
// Tcl 9's.
#pragma once

#include <optional>
#include <string_view>

namespace tclshim::bridge {

/// The parts of one conversion specifier, such as "%2$-08.*ld".
struct Conversion {
    std::string_view position; ///< Digits, or empty.
    std::string_view flags;
    std::string_view width;                    ///< Digits, a star, or empty.
    std::optional<std::string_view> precision; ///< As `width`. Absent if there is no dot.
    std::string_view size;
    std::string_view type; ///< One character of any kind. Empty if the format ended first.

    bool isOneOf(std::string_view types) const {
        return type.size() == 1 && types.find(type) != std::string_view::npos;
    }
    bool isInteger() const { return isOneOf("diuoxXb"); }
    bool isReal() const { return isOneOf("eEfgG"); }
    bool has(char flag) const { return flags.find(flag) != std::string_view::npos; }
};

/// Removes the literal text before the next conversion from `format`, and returns it. If that text
/// ends at a "%%", both signs are removed and the result ends in one of them.
std::string_view takeLiteral(std::string_view& format);

/// Removes a conversion from the start of `format` and returns it, if there is one.
std::optional<Conversion> takeConversion(std::string_view& format);

/// Returns the value of a run of digits: 0 if it is empty, and INT_MAX if it is too large for int.
int countIn(std::string_view digits);

} // namespace tclshim::bridge
