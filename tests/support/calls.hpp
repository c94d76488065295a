// One call of a string function as data, so that it can be made on tclshim and on a real Tcl.
#pragma once

#include "tests/support/utf_forms.hpp"

namespace tclshim::test {

/// A function's arguments, each kind in the order of its prototype. Lengths are left out, except
/// that numbers[0] is -1 where a function with a length is to find the terminator itself.
struct Call {
    Fn function;
    std::vector<std::string> texts;
    std::vector<std::u32string> arrays;
    std::vector<int> numbers;
};

/// Makes the call. tclshim gets each input and output buffer up against an unreadable page.
///
/// The answer is in the notation of tools/conform/cases/README.md: decimal numbers, and hexadecimal
/// strings of bytes (b:), 16-bit units (h:) or code points (w:). In bytes, each pair of surrogate
/// halves is joined. A pointer is an offset or -1, and a comparison is its sign.
std::string perform(const StringSlots& slots, const Call& call);

/// The function's name and its arguments.
std::string describe(const Call& call);

/// Reads arguments in the same notation.
Call parseCall(Fn function, const std::string& arguments);

} // namespace tclshim::test
