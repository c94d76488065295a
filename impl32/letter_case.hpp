// Changing the case of a terminated text in place.
#pragma once

#include "impl32/characters.hpp"

#include <cstddef>

namespace tclshim::impl32 {

/// Gives the new length. The text never grows: a character stays as it is if its other case needs
/// more bytes. With Spelling::whole, a pair of halves is two characters, which have no case.
std::size_t changeCase(char* text, Case target, UtfForm utfForm);

} // namespace tclshim::impl32
