// How Tcl 8.6 decodes a script file, for Tcl 9.
#pragma once

namespace tclshim::bridge {

/// The name of an encoding that reads UTF-8, and each byte that is not UTF-8 as Latin-1. Tcl 9's
/// `source` takes no profile, and its most lenient one would read 0x80 to 0x9F as Windows does.
const char* scriptEncoding();

} // namespace tclshim::bridge
