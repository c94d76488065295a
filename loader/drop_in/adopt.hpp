// Old code that is in the process without having passed through `load`: a program, the libraries
// that it needs, and those that it opens by itself.
//
// To *adopt* such a binary is to judge and patch it as `load` would have. That also points its
// imports straight at tclshim's tables. So a call that still goes through the drop-in is the sign
// that there may be a binary to adopt.
#pragma once

namespace tclshim::loader {

/// Adopts each binary that uses Tcl and has not been seen. It is quick if no library has been
/// loaded since the last call. Throws std::runtime_error, with a message that names the binary.
void adoptNewBinaries();

} // namespace tclshim::loader
