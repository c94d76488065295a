// Finds what the command needs at run time: the files that are installed with it, and a tclsh.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace tclshim::tools {

/// Finds a file that is installed with the command, relative to the executable. Throws Trouble if
/// it is missing.
std::filesystem::path shippedFile(std::string_view name);

/// The folder of the Tcl package.
std::filesystem::path packageFolder();

/// The file that a shell would run for this command name, if there is one.
std::optional<std::filesystem::path> findProgram(const std::string& name);

/// Finds the program that --tcl names, by its path or on PATH. If `requested` is empty, it finds a
/// Tcl 9. Throws Trouble if there is none.
std::filesystem::path findTclsh(const std::string& requested);

} // namespace tclshim::tools
