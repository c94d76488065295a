// The old libraries that the host has loaded. The host's own list does not say which are old.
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

/// The old library that `load name prefix` refers to, if it is loaded already. Either argument may
/// be empty, and the prefix may be in upper or lower case, as in 8.6.
std::optional<OldLibrary> findOldLibrary(Tcl_Interp* interp, std::string_view name,
                                         std::string_view prefix);

} // namespace tclshim::loader
