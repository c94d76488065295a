// Converts a position in a text between a byte offset, a UTF-16 index and a code point index:
//
//     const auto start = convert<CodePointIndex>(text, Utf16Index{7});
//
// A position inside a character moves to that character's start, and one beyond the text moves to
// the text's end. The time is linear in the position. A Tcl_Obj keeps its Tcl_ObjType and its
// internal representation.
#pragma once

#include "abi/types86.hpp"

#include <string_view>

namespace tclshim::impl32 {

enum class ByteOffset : std::size_t {};
enum class Utf16Index : std::size_t {};
enum class CodePointIndex : std::size_t {};

/// Converts a position in `text`. `To` and `From` may be any two different types of the three
/// above.
template <typename To, typename From>
To convert(std::string_view text, From position);

/// Converts a position in a Tcl_Obj, between Utf16Index and CodePointIndex only. It does not give a
/// pure byte array a string representation.
template <typename To, typename From>
To convert(Tcl_Obj* value, From position);

} // namespace tclshim::impl32
