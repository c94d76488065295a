// Formatting values, for callers of either width.
#pragma once

#include "bridge/values/strings.hpp"

namespace tclshim::bridge {

/// Tcl_AppendFormatToObj. `append` adds the finished text to `target`.
int appendFormatted(Tcl_Interp* interp, Tcl_Obj* target, const char* format,
                    std::span<Tcl_Obj* const> arguments, AppendText append);

} // namespace tclshim::bridge
