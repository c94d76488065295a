// The ways in which a subcommand ends: with an exit code, or by throwing Trouble.
#pragma once

#include <stdexcept>

namespace tclshim::tools {

/// The exit codes that all subcommands share.
enum class Status : int {
    yes = 0,     ///< It works, is compatible, or conforms.
    no = 1,      ///< It does not.
    trouble = 2, ///< Bad usage, or input that cannot be read.
    unknown = 3, ///< Cannot tell.
};

/// Ends the command with Status::trouble. what() is printed after "tclshim: ".
class Trouble : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace tclshim::tools
