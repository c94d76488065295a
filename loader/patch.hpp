// The changes that the loader makes to an old binary in memory.
#pragma once

#include "analysis/analysis.hpp"
#include "host/lifetime.hpp"
#include "host/symbols.hpp"
#include "loader/linking/mapped_files.hpp"

#include <mutex>

namespace tclshim::loader {

/// Serialises all patching. The dynamic linker's own lock comes first, so a holder of this one that
/// is not an Inspection must not call the dynamic linker.
std::unique_lock<std::mutex> lockPatching();

/// Whether any helper has been patched. It may stay mapped from one life of the host to the next.
inline host::PerProcess<std::atomic<bool>> hasAdaptedHelpers;

/// Patches a binary and its helpers, which are the libraries that it is linked to and that use Tcl
/// too. Their imports are pointed at tclshim's tables, and on Tcl 9 their Tcl_ObjTypes are adapted.
/// They and every library that they bring into the process get tclshim's dlopen and dlsym.
void patchBinary(const analysis::Analysis& analysis, const MappedFiles& mapped,
                 const Mapping& mapping, const host::HostSymbols& hostSymbols);

/// The part of that which needs no analysis, for one library: its imports.
void rebind(const MappedImage& image, const Mapping& mapping, const host::HostSymbols& hostSymbols);

/// Call this after a library may have been unloaded, so that its file is not kept open.
void forgetUnloaded();

} // namespace tclshim::loader
