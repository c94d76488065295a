// Parses integers and string indices in Tcl 9's syntax, on either host. Unlike Tcl 8.6, Tcl 9 reads
// 010 as ten, allows the prefix 0d and underscores as in 1_000, and calculates an index such as A-B
// exactly, however large A and B are.
#pragma once

#include "abi/types86.hpp"

#include <optional>

namespace tclshim::impl32 {

/// Parses a 64-bit integer. If the Tcl_Obj does not hold one, this returns nothing and leaves Tcl
/// 9's error in `interp`.
std::optional<std::int64_t> readInteger(Tcl_Interp* interp, Tcl_Obj* value);

/// Parses an index, and fails as readInteger does. `end` is the index of the string's last
/// character. The result is clamped to the range from -1 to INT64_MAX / 2, so that a caller can add
/// to it without overflow.
std::optional<std::int64_t> readIndex(Tcl_Interp* interp, Tcl_Obj* value, std::int64_t end);

} // namespace tclshim::impl32
