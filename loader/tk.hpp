// A process can run only one Tk. Tk 8 is an old extension like any other, and its own tables serve
// the extensions of Tk. But the two Tks share their symbols, their commands and the display, so
// whichever comes second is refused.
#pragma once

#include "analysis/analysis.hpp"

namespace tclshim::loader {

/// Whether an old binary or a helper is Tk 8, or is linked to it by name, while Tk 9 is in the
/// process. It would then call Tk 9's functions, or those of a Tk 8 that nothing has started.
bool clashesWithTk9(const analysis::Analysis& analysis);

/// Whether a Tcl 9 binary is Tk 9, or uses it by name or through its stubs table, while Tk 8 is in
/// the process. Without Tk 8 the file is not read.
bool clashesWithTk8(const std::filesystem::path& file);

/// Call this for each old binary that has been mapped, so that Tk 8 is known under any file name.
void noteIfTk8(const analysis::Analysis& analysis);

} // namespace tclshim::loader
