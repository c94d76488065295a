// A program that `tclshim run --dialect 8.6` has started, or that runs on the drop-in. All its
// interpreters are old, and so is each tclsh that it starts by the name that `info
// nameofexecutable` gives.
#pragma once

#include "dialect/commands/serve.hpp"

namespace tclshim::dialect {

bool isProgramOld();

/// `tclshim::internal::oldProgram FILE ARGUMENTS` makes the program old. It gives the encoding in
/// which the program's script is to be read. With those arguments, tclsh starts an old program.
int programCommand(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept;

/// In the words of a pipeline, from `first` on, has this process's tclsh start as an old program.
void keepChildrenOld(Arguments& pipeline, std::size_t first);

} // namespace tclshim::dialect
