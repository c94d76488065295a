// The syntax of 8.6's format strings, which has fewer sizes and types than Tcl 9's.
#pragma once

#include <optional>
#include <string_view>

namespace tclshim::bridge {

/// One conversion, as in "%2$-08.*ld".
struct Conversion {
    std::string_view position; ///< Digits, or empty.
    std::string_view flags;
    std::string_view width;                    ///< Digits, a star, or empty.
    std::optional<std::string_view> precision; ///< The same.
    std::string_view size;
    std::string_view type; ///< One character of any kind. Empty if the format ended first.

    bool isOneOf(std::string_view types) const {
        return type.size() == 1 && types.find(type) != std::string_view::npos;
    }
    bool isInteger() const { return isOneOf("diuoxXb"); }
    bool isReal() const { return isOneOf("eEfgG"); }
    bool has(char flag) const { return flags.find(flag) != std::string_view::npos; }
};

/// Takes the text before the next conversion off `format`, or as far as the first half of a "%%".
std::string_view takeLiteral(std::string_view& format);

/// Takes a conversion off `format`, if it starts with one.
std::optional<Conversion> takeConversion(std::string_view& format);

/// The value of a run of digits. One beyond the range of int gives INT_MAX.
int countIn(std::string_view digits);

} // namespace tclshim::bridge
