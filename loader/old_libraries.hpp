// The old libraries that the host has loaded. It keeps a list of its own, but not which are old.
#pragma once

#include "abi/types86.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace tclshim::loader {

struct OldLibrary {
    std::string name;     ///< As the script gave it. Empty for a static library.
    std::string hostName; ///< As the host got it: a file from a virtual file system is copied.
    std::string prefix;
};

/// Finds the host's `info loaded`.
void findInfoLoaded(Tcl_Interp* interp);

/// Makes `info loaded` in a Tcl 9 interpreter give a copied library's name as the script gave it.
void hookInfoLoaded(Tcl_Interp* interp);

void rememberOldLibrary(const OldLibrary& library);

/// What `load name prefix` means, if it is loaded already. Either may be empty, and the prefix may
/// be in any case, as in 8.6.
std::optional<OldLibrary> findOldLibrary(Tcl_Interp* interp, std::string_view name,
                                         std::string_view prefix);

} // namespace tclshim::loader
