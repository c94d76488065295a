// Which answer is right: Tcl 8.6's for a UTF-16 slot, and Tcl 9's for a UTF-32 one.
#pragma once

#include "tests/support/calls.hpp"

#include <optional>

namespace tclshim::test {

/// What tclshim must answer, from a real Tcl. Nothing where no real Tcl's answer binds it.
std::optional<std::string> expectedAnswer(Width width, const Call& call);

} // namespace tclshim::test
