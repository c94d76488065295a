// Describes one call of a string function as data, so that the same call can be made on tclshim and
// on a real Tcl.
#pragma once

#include "tests/support/utf_forms.hpp"

namespace tclshim::test {

/// A function and its arguments. The arguments are sorted by kind, and each kind is in the order of
/// the prototype. Lengths are left out, except that numbers[0] is -1 if a function that takes a
/// length is to be passed -1 and find the terminator itself.
struct Call {
    Fn function;
    std::vector<std::string> texts;
    std::vector<std::u32string> arrays;
    std::vector<int> numbers;
};

/// Makes the call, and returns its answer as text. Each input and output buffer that tclshim gets
/// ends at an unreadable page.
///
/// The answer is in the notation of tools/conform/cases/README.md: decimal numbers, and hexadecimal
/// strings of bytes (b:), 16-bit units (h:) or code points (w:). In bytes, each surrogate pair is
/// joined into 4 bytes. A pointer is given as an offset, or -1 for null, and a comparison as its
/// sign.
std::string perform(const StringSlots& slots, const Call& call);

/// The function's name and its arguments.
std::string describe(const Call& call);

/// Parses `arguments`, which are in the notation that `perform` uses.
Call parseCall(Fn function, const std::string& arguments);

} // namespace tclshim::test
