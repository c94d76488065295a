// Changes the case of a NUL-terminated text in place, for Tcl_UtfToUpper and its kin.
#pragma once

#include "impl32/characters.hpp"

#include <cstddef>

namespace tclshim::impl32 {

/// Returns the new length in bytes. The text never grows: a character is left unchanged if its
/// other case needs more bytes. With UtfForm::whole, a surrogate pair counts as two characters,
/// which have no case, so it is left unchanged too.
std::size_t changeCase(char* text, Case target, UtfForm utfForm);

} // namespace tclshim::impl32
