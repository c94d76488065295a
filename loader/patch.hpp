// The changes that the loader makes to an old binary in memory.
#pragma once

#include "analysis/analysis.hpp"

namespace tclshim::loader {

/// Patches a binary that has been mapped, and its helpers: the libraries that it is linked to and
/// that use Tcl too. Their imports are pointed at tclshim's tables, and on Tcl 9 their Tcl_ObjTypes
/// are moved or shadowed. The caller holds the lock of `prepare`.
void patchBinary(const analysis::Analysis& analysis);

} // namespace tclshim::loader
