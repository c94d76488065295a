// A "plug-in" is a library that old code opens for itself, with dlopen or Tcl_LoadFile. Unless it
// shows that it is built for Tcl 9, it is old too, and is judged and adapted as by `load`.
#pragma once

#include "loader/prepare.hpp"

namespace tclshim::loader {

/// Readies the plug-in in this file. Returns nothing if it is not old, and the caller is then to
/// open it untouched. Throws as `prepare` does.
std::optional<MappedImage> preparePlugIn(const std::filesystem::path& file, int dlopenFlags,
                                         bool isTrusted);

/// Call this when old code looks up a function in a library. If that is a plug-in with a stub
/// library, the function may be about to call Tcl_InitStubs.
void expectStartOf(void* handle);

/// The stand-in, for old code that opens Tcl 8's library. It stays open for good.
const MappedImage& standInForTcl8();

/// Whether a file is Tcl 8's library, by its name or its soname. It need not exist.
bool isTcl8Library(const std::filesystem::path& file);

} // namespace tclshim::loader
