// Lets Tcl 9 decode a script file as Tcl 8.6 does.
#pragma once

namespace tclshim::bridge {

/// Returns the name of an encoding that reads UTF-8, and reads each byte that is not valid UTF-8 as
/// Latin-1. Tcl 9's "utf-8" cannot do that: `source` takes no profile, and even the most lenient
/// profile would read the bytes 0x80 to 0x9F as Windows-1252.
const char* scriptEncoding();

} // namespace tclshim::bridge
