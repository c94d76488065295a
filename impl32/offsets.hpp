// Converts a position in a text among bytes, UTF-16 units and code points:
//
//     const auto start = convert<CodePointIndex>(text, Utf16Index{7});
//
// A position inside a character moves to that character's start, and one beyond the text moves to
// its end. The time is linear in the position. A value keeps its type and its cached forms.
#pragma once

#include "abi/types86.hpp"

#include <string_view>

namespace tclshim::impl32 {

enum class ByteOffset : std::size_t {};
enum class Utf16Index : std::size_t {};
enum class CodePointIndex : std::size_t {};

/// Defined for any two different kinds of position.
template <typename To, typename From>
To convert(std::string_view text, From position);

/// Defined between Utf16Index and CodePointIndex. A byte array gets no string.
template <typename To, typename From>
To convert(Tcl_Obj* value, From position);

} // namespace tclshim::impl32
