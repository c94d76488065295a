// Formatting of Tcl_Objs, for both UTF-16 and UTF-32 callers.
#pragma once

#include "bridge/values/strings.hpp"

namespace tclshim::bridge {

/// Does the work of Tcl_AppendFormatToObj. It calls `append` to add the finished text to `target`.
int appendFormatted(Tcl_Interp* interp, Tcl_Obj* target, const char* format,
                    std::span<Tcl_Obj* const> arguments, AppendText append);

} // namespace tclshim::bridge
