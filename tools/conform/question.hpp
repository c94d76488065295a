// The kinds of question that `tclshim conform` sends to its probe.
#pragma once

#include <cstdint>

namespace tclshim::tools {

enum class Question : std::uint8_t {
    magic,     ///< A table's magic number.
    presence,  ///< Whether a slot holds a function.
    type,      ///< The Tcl_ObjType that a Tcl_Obj has after a call.
    behaviour, ///< What a call does.
};

inline constexpr const char* present = "present";
inline constexpr const char* missing = "missing";

} // namespace tclshim::tools
