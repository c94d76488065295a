// Integers and indices with a leading zero, as arguments of commands.
#pragma once

#include "dialect/commands/serve.hpp"
#include "dialect/reading/octal.hpp"

namespace tclshim::dialect {

/// Returns a Tcl_Obj in which Tcl 9 reads the integer or the index that 8.6 reads in this one. It
/// is the same one, or a new one.
Tcl_Obj* withOctalRead(Tcl_Obj* value);

/// A new Tcl_Obj that is this number in arithmetic, for as long as it keeps its internal
/// representation, and has this string representation.
Tcl_Obj* numberWithText(Tcl_WideInt number, std::string_view text);

/// Applies withOctalRead to the words from `first` to `last`, as far as there are any.
void readOctals(Arguments& arguments, std::size_t first, std::size_t last = SIZE_MAX);

/// The handler of a command that differs in nothing else.
template <std::size_t first, std::size_t last = first>
int withOctals(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    readOctals(arguments, first, last);
    return arguments.passTo(original, interp);
}

/// For callIf.
bool hasOctalLiteral(std::span<const Word> words);

} // namespace tclshim::dialect
