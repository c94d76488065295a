// Integers and indices as Tcl 9 writes them, on either host. Unlike 8.6 it reads 010 as ten, allows
// 0d and 1_000, and calculates an index such as A-B exactly however large A and B are.
#pragma once

#include "abi/types86.hpp"

#include <optional>

namespace tclshim::impl32 {

/// Each gives nothing, and leaves Tcl 9's error in `interp`, if the value has another form.
std::optional<std::int64_t> readInteger(Tcl_Interp* interp, Tcl_Obj* value);

/// `end` is the index of the last character. A result far outside the string is only roughly so.
std::optional<std::int64_t> readIndex(Tcl_Interp* interp, Tcl_Obj* value, std::int64_t end);

} // namespace tclshim::impl32
