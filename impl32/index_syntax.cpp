// The parser for Tcl 9's integers and indices, with the little bignum arithmetic that an index such
// as A-B needs.

#include "impl32/index_syntax.hpp"

#include "host/host.hpp"
#include "impl32/escapes.hpp"
#include "impl32/stepping.hpp"

#include <algorithm>
#include <string>

namespace tclshim::impl32 {
namespace {

constexpr std::string_view blanks = " \t\n\v\f\r";

/// An integer of any size.
struct Integer {
    bool isNegative = false;
    /// The magnitude in 32-bit limbs, least significant first. It is a string rather than a vector
    /// because the small-string optimisation holds a few limbs without allocating.
    std::u32string limbs;

    void appendDigit(unsigned digit, unsigned base) {
        std::uint64_t carry = digit;
        for (char32_t& limb : limbs) {
            carry += std::uint64_t{limb} * base;
            limb = static_cast<char32_t>(carry);
            carry >>= 32U;
        }
        if (carry != 0) {
            limbs.push_back(static_cast<char32_t>(carry));
        }
    }

    std::int64_t signedLimb(std::size_t index) const {
        const std::int64_t limb = index < limbs.size() ? limbs[index] : 0;
        return isNegative ? -limb : limb;
    }
};

__extension__ using Int128 = __int128;

/// Returns a + b exactly if that fits in 64 bits. Otherwise it returns some number of the same sign
/// that does not fit in 64 bits either.
Int128 sum(const Integer& a, const Integer& b = {}) {
    constexpr Int128 huge = Int128{1} << 72U;
    Int128 total = 0;
    for (std::size_t i = std::max(a.limbs.size(), b.limbs.size()); i-- != 0;) {
        total = total * (Int128{1} << 32U) + a.signedLimb(i) + b.signedLimb(i);
        total = std::clamp(total, -huge, huge);
    }
    return total;
}

bool take(std::string_view& text, std::string_view prefix) {
    const bool isThere = text.starts_with(prefix);
    text.remove_prefix(isThere ? prefix.size() : 0);
    return isThere;
}

unsigned takeBase(std::string_view& text) {
    constexpr std::pair<char, unsigned> bases[] = {{'b', 2}, {'o', 8}, {'d', 10}, {'x', 16}};
    for (const auto& [letter, base] : bases) {
        if (text.size() >= 2 && text[0] == '0' && (text[1] | 0x20) == letter) {
            text.remove_prefix(2);
            return base;
        }
    }
    return 10;
}

std::optional<Integer> takeInteger(std::string_view& text) {
    Integer integer;
    integer.isNegative = !take(text, "+") && take(text, "-");
    const unsigned base = takeBase(text);
    if (text.empty() || digitValue(text[0]) >= base) {
        return std::nullopt;
    }
    // Underscores may stand between digits.
    for (std::size_t next = 0; next < text.size() && digitValue(text[next]) < base;
         next = text.find_first_not_of('_')) {
        integer.appendDigit(digitValue(text[next]), base);
        text.remove_prefix(next + 1);
    }
    return integer;
}

/// Reads what may follow an index's first term: nothing, +integer or -integer.
std::optional<Integer> parseOffset(std::string_view text) {
    if (text.empty()) {
        return Integer{};
    }
    const bool subtracts = text[0] == '-';
    if (!take(text, "+") && !take(text, "-")) {
        return std::nullopt;
    }
    std::optional<Integer> offset = takeInteger(text);
    if (!offset || !text.empty()) {
        return std::nullopt;
    }
    offset->isNegative = offset->isNegative != subtracts;
    return offset;
}

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::optional<Int128> parseIndex(std::string_view text, std::int64_t end) {
    // Tcl 9 allows white space around a number, but not around the word "end".
    if (text == "end" || text.starts_with("end-") || text.starts_with("end+")) {
        const std::optional<Integer> offset = parseOffset(trimmed(text.substr(3)));
        return offset ? std::optional(sum(*offset) + end) : std::nullopt;
    }
    text = trimmed(text);
    const std::optional<Integer> first = takeInteger(text);
    const std::optional<Integer> offset = parseOffset(text);
    return first && offset ? std::optional(sum(*first, *offset)) : std::nullopt;
}

/// The start of `word` that Tcl 9 quotes in an error message: at most 50 bytes, in whole
/// characters.
std::string excerptOf(std::string_view word) {
    constexpr std::size_t most = 50;
    return {word.data(), word.size() > most ? stepBack(word.data() + most + 1, word.data(), 4)
                                            : word.data() + word.size()};
}

bool isListOfSeveral(Tcl_Obj* value) {
    const host::Ref copy(host::newString(trimmed(host::text(value))));
    Tcl_Obj* second = nullptr;
    const int status = host::isTcl9() ? tcl9::Tcl_ListObjIndex(nullptr, copy, 1, &second)
                                      : tcl86::Tcl_ListObjIndex(nullptr, copy, 1, &second);
    return status == TCL_OK && second != nullptr;
}

} // namespace

std::optional<std::int64_t> readInteger(Tcl_Interp* interp, Tcl_Obj* value) {
    std::string_view text = trimmed(host::text(value));
    const std::optional<Integer> integer = takeInteger(text);
    if (!integer || !text.empty()) {
        const std::string got =
            isListOfSeveral(value) ? "a list" : '"' + excerptOf(host::text(value)) + '"';
        host::fail(interp, "expected integer but got " + got, {"TCL", "VALUE", "NUMBER"});
        return std::nullopt;
    }
    const Int128 number = sum(*integer);
    if (number < INT64_MIN || number > INT64_MAX) {
        constexpr std::string_view message = "integer value too large to represent";
        host::fail(interp, message, {"ARITH", "IOVERFLOW", message});
        return std::nullopt;
    }
    return static_cast<std::int64_t>(number);
}

std::optional<std::int64_t> readIndex(Tcl_Interp* interp, Tcl_Obj* value, std::int64_t end) {
    const std::string_view text = host::text(value);
    if (const std::optional<Int128> index = parseIndex(text, end)) {
        return static_cast<std::int64_t>(std::clamp<Int128>(*index, -1, INT64_MAX / 2));
    }
    host::fail(interp,
               "bad index \"" + std::string(text) +
                   "\": must be integer?[+-]integer? or end?[+-]integer?",
               {"TCL", "VALUE", "INDEX"});
    return std::nullopt;
}

} // namespace tclshim::impl32
