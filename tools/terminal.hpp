// Helpers for output that a person reads: colours, escaping and error messages.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tclshim::tools {

enum class Colour : std::uint8_t { bold = 1, red = 31, green = 32, yellow = 33 };

/// Whether a file descriptor is a terminal that understands escape sequences.
bool isTerminal(int descriptor);

/// Colours the text, if standard output is a terminal and NO_COLOR is not set.
std::string painted(Colour colour, std::string_view text);

/// Writes each control character as \xHH, so that a name from a file cannot control the terminal.
std::string printable(std::string_view text);

/// Prints "tclshim: MESSAGE" on standard error.
void complain(std::string_view message);

} // namespace tclshim::tools
