// The prefix of an init function, by the rules of Tcl 8.6's `load`.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace tclshim::loader {

/// The letters and underscores that start the file's name, after any "lib".
std::string guessPrefix(std::string_view file);

/// The first letter in upper case and the rest in lower.
std::string titleCase(std::string_view prefix);

/// The prefix that 8.6 would use for `load file given`. If the binary has no init function with
/// that prefix but has one with `given` unchanged, it is `given`, as a script for Tcl 9 expects.
std::string choosePrefix(std::string_view file, std::string_view given,
                         std::span<const std::string> initFunctions);

} // namespace tclshim::loader
