// The changes that show in the words of a single command.
#pragma once

#include "dialect/reading/words.hpp"

namespace tclshim::tools {

/// The names of the rules that this command falls under.
std::vector<std::string_view> rulesForCommand(std::span<const dialect::Word> words);

} // namespace tclshim::tools
