// Tk 8 is an old extension like any other, and its own tables serve the extensions of Tk. Only
// symbols need care, since the two Tks share their names.
#pragma once

#include "stubs/binary/analysis.hpp"

namespace tclshim::stubs {

/// Whether the binary or a helper is linked to Tk 8 by name while Tk 9 is in the process. It would
/// then call Tk 9's functions, or those of a Tk 8 that nothing has started.
bool clashesWithTk9(const binary::Analysis& analysis);

} // namespace tclshim::stubs
