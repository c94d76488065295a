// The commands that only resolveRemovedCommand finds.
#pragma once

namespace tclshim::dialect {

/// Gives its one argument, with a leading zero read as octal. Rewritten expressions call it.
constexpr const char* octalCommand = "tclshim:octal";

} // namespace tclshim::dialect
