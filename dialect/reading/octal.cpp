#include "dialect/reading/octal.hpp"

#include <algorithm>
#include <charconv>

namespace tclshim::dialect {
namespace {

bool isDigit(char character) {
    return character >= '0' && character <= '9';
}

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> choices) {
    return std::ranges::find(choices, word) != choices.end();
}

/// The source of an operand that has no operator, without the parentheses around it. It is empty
/// for any other subexpression.
std::string_view leafOf(const tcl9::Tcl_Token* subexpression) {
    if (subexpression->numComponents != 0 && subexpression[1].type == TCL_TOKEN_OPERATOR) {
        return {};
    }
    std::string_view source = sourceOf(*subexpression);
    const std::size_t start = std::min(source.find_first_not_of("( \t\r\n"), source.size());
    auto open = std::ranges::count(source.substr(0, start), '(');
    for (source.remove_prefix(start); open != 0; source.remove_suffix(1)) {
        open -= source.back() == ')' ? 1 : 0;
    }
    return source.substr(0, source.find_last_not_of(" \t\r\n") + 1);
}

std::string decimalOf(std::string_view leaf) {
    const bool isQuoted = leaf.size() > 2 && (leaf.front() == '"' || leaf.front() == '{');
    const std::string_view digits = isQuoted ? leaf.substr(1, leaf.size() - 2) : leaf;
    const bool isInteger =
        std::ranges::all_of(digits.substr(digits.starts_with('-') ? 1 : 0), isDigit);
    return isInteger ? inDecimal(digits).value_or("") : "";
}

} // namespace

bool mayHoldOctal(std::string_view text) {
    for (std::size_t at = 0; (at = text.find('0', at)) != std::string_view::npos; ++at) {
        const char before = at != 0 ? text[at - 1] : ' ';
        const char after = at + 1 < text.size() ? text[at + 1] : ' ';
        if (!isDigit(before) && before != '.' && before != 'x' &&
            (isDigit(after) || (before == '"' && (after == '$' || after == '[')))) {
            return true;
        }
    }
    return false;
}

std::optional<std::string> inDecimal(std::string_view text) {
    if (!mayHoldOctal(text) ||
        text.find_first_not_of("0123456789end+- \t\n") != std::string_view::npos) {
        return std::nullopt;
    }
    std::string decimal;
    bool differs = false;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view digits =
            text.substr(at, text.find_first_not_of("0123456789", at) - at);
        if (text[at] == 'e' && !text.substr(at).starts_with("end")) {
            return std::nullopt; // It is a floating-point number.
        }
        std::uint64_t value = 0;
        const auto [end, error] =
            std::from_chars(digits.data(), digits.data() + digits.size(), value, 8);
        if (digits.starts_with('0') && error == std::errc() &&
            end == digits.data() + digits.size()) {
            decimal += std::to_string(value);
            differs |= value >= 8;
        } else {
            decimal += digits.empty() ? text.substr(at, 1) : digits;
        }
        at += std::max<std::size_t>(digits.size(), 1);
    }
    return differs ? std::optional(decimal) : std::nullopt;
}

std::vector<OctalOperand> octalOperandsIn(const Parsed& expression) {
    std::vector<OctalOperand> found;
    const auto add = [&found](std::string_view leaf, bool isComparedWithOctal) {
        std::string decimal = decimalOf(leaf);
        const bool isComputed =
            leaf.find_first_of("$[") != std::string_view::npos && leaf.front() != '{';
        if (!decimal.empty() || (isComputed && (isComparedWithOctal || leaf.starts_with("\"0")))) {
            found.push_back({leaf, std::move(decimal)});
        }
    };
    const std::span<const tcl9::Tcl_Token> tokens = expression.tokens();
    add(leafOf(tokens.data()), false);
    for (const tcl9::Tcl_Token& token : tokens) {
        const std::string_view name = sourceOf(token);
        if (token.type != TCL_TOKEN_OPERATOR || isOneOf(name, {"eq", "ne", "in", "ni"})) {
            continue;
        }
        std::vector<std::string_view> leaves;
        const tcl9::Tcl_Token* const end = &token + (&token)[-1].numComponents;
        for (const tcl9::Tcl_Token* operand = &token + 1; operand < end;
             operand += operand->numComponents + 1) {
            leaves.push_back(leafOf(operand));
        }
        const bool comparesOctal =
            isOneOf(name, {"==", "!=", "<", ">", "<=", ">="}) &&
            std::ranges::any_of(leaves, [](auto leaf) { return !decimalOf(leaf).empty(); });
        for (const std::string_view leaf : leaves) {
            add(leaf, comparesOctal);
        }
    }
    std::ranges::sort(found, {}, [](const OctalOperand& operand) { return operand.source.data(); });
    return found;
}

} // namespace tclshim::dialect
