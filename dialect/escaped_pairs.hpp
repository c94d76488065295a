// A surrogate pair that a script writes as \uD83E\uDD1D. That is one character to 8.6, and to Tcl 9
// it is two lone surrogates. So an old file is read with \U0001F91D[] in its place, which has the
// same length. Only an escape that Tcl's parser will substitute is changed, never one in data.
#pragma once

#include <string_view>

namespace tclshim::dialect {

/// The name of the encoding in which Tcl is to read this old file next. It is UTF-8, with any other
/// byte read as Latin-1.
const char* encodingForOldFile(std::string_view file);

} // namespace tclshim::dialect
