// Plain conversions among the spellings of a text. They owe nothing to the engine under test.
#pragma once

#include "tests/support/string_slots.hpp"

namespace tclshim::test {

/// Standard UTF-8, but for C0 80 and surrogates.
std::string toUtf8(std::u32string_view characters);
std::u32string toUtf16(std::u32string_view characters);
/// UTF-8 as that Tcl spells it: 8.6 splits each character above U+FFFF into halves.
std::string encodedFor(const Tcl& tcl, std::u32string_view characters);
std::string joinedSurrogates(std::string_view bytes);

/// The characters as a caller of that width sees them.
std::u32string unitsOf(std::u32string_view characters, Width width);
/// To and from the bytes of an array of that width.
std::string packed(std::u32string_view units, Width width);
std::u32string unpacked(std::string_view bytes, Width width);

std::string hexOf(std::string_view bytes);
std::string hexOf(std::u32string_view units, Width width);

} // namespace tclshim::test
