// Simple conversions among code points, UTF-16 and the two UTF forms (see impl32/utf8.hpp). They
// share no code with the string engine, so that the tests can use them as a reference.
#pragma once

#include "tests/support/string_slots.hpp"

namespace tclshim::test {

/// Encodes as standard UTF-8, except that U+0000 becomes C0 80 and surrogates are allowed.
std::string toUtf8(std::u32string_view characters);
std::u32string toUtf16(std::u32string_view characters);
/// Encodes in the UTF form of that Tcl. Tcl 8.6 stores a character above U+FFFF as a surrogate
/// pair.
std::string encodedFor(const Tcl& tcl, std::u32string_view characters);
/// Replaces each surrogate pair in `bytes` with the 4-byte sequence of its character.
std::string joinedSurrogates(std::string_view bytes);

/// The characters as a caller of that width sees them.
std::u32string unitsOf(std::u32string_view characters, Width width);
/// These convert a list of units to and from the raw bytes of a Tcl_UniChar array of that width.
std::string packed(std::u32string_view units, Width width);
std::u32string unpacked(std::string_view bytes, Width width);

std::string hexOf(std::string_view bytes);
std::string hexOf(std::u32string_view units, Width width);

} // namespace tclshim::test
