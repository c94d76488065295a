// Readies a binary to run on tclshim's tables, or refuses it.
#pragma once

#include "analysis/analysis.hpp"
#include "loader/image.hpp"
#include "loader/refusal.hpp"

namespace tclshim::loader {

/// Who asks for a binary: a script with `load`, or old code, for which it is a plug-in.
enum class Opener : std::uint8_t { script, oldCode };

struct Prepared {
    MappedImage image;
    std::shared_ptr<const analysis::Analysis> analysis;
    /// It or a helper may call Tcl_InitStubs outside an init function that `load` runs.
    bool startsLate = false;
};

/// Analyses an 8.x binary and throws a Refusal if it cannot work, before any of it runs. Otherwise
/// it maps the binary, patches it and runs its constructors, so that the host's own dlopen finds it
/// ready. A binary that a `trust` quirk names is not refused for what the analysis says.
Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted, Opener opener);

/// The same for a plug-in that seems not to use Tcl, and so needs no verdict. It may still look Tcl
/// up with dlsym, or open plug-ins in its turn.
MappedImage prepareWithoutTcl(const std::filesystem::path& file, int dlopenFlags);

/// Checks a binary that was built with tclshim's stub library, and is running already. It may throw
/// a Refusal. Of the binary, only the updateStringProcs are patched.
void prepareRebuilt(const void* addressInBinary);

} // namespace tclshim::loader
