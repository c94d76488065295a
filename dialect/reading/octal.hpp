// Numbers with a leading zero, which are octal in 8.6 and decimal in Tcl 9.
#pragma once

#include "dialect/reading/words.hpp"

namespace tclshim::dialect {

/// A quick test. It is false if the text has no number that starts with a zero.
bool mayHoldOctal(std::string_view text);

/// If the text is an integer, an index or a list of those, and Tcl 9 would read another value in it
/// than 8.6, this gives a text in which Tcl 9 reads 8.6's value.
std::optional<std::string> inDecimal(std::string_view text);

/// An operand of an expression that Tcl 9 may read otherwise than 8.6.
struct OctalOperand {
    std::string_view source;
    /// For a literal, what to write in its place, which is never longer. It is empty for an operand
    /// whose value is known only when the expression runs.
    std::string decimal;
};

/// Finds octal literals, what they are compared with, and operands such as "0$digits". They are in
/// the order of their places.
std::vector<OctalOperand> octalOperandsIn(const Parsed& expression);

} // namespace tclshim::dialect
