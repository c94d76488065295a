// The test oracle for string functions. The right answer is Tcl 8.6's for a UTF-16 function, and
// Tcl 9's for a UTF-32 one.
#pragma once

#include "tests/support/calls.hpp"

#include <optional>

namespace tclshim::test {

/// Asks a real Tcl for the answer that tclshim must give. Returns nothing if tclshim is not
/// required to agree with a real Tcl on this call.
std::optional<std::string> expectedAnswer(Width width, const Call& call);

} // namespace tclshim::test
