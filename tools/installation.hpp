// Where the things are that the command starts: its own files, and a tclsh.
#pragma once

#include <filesystem>
#include <string>

namespace tclshim::tools {

/// A file that ships with the command, found from the executable's own place. Throws Trouble.
std::filesystem::path shippedFile(std::string_view name);

/// The folder of the Tcl package.
std::filesystem::path packageFolder();

/// The program that --tcl names, by path or on PATH, or else a Tcl 9. Throws Trouble.
std::filesystem::path findTclsh(const std::string& requested);

} // namespace tclshim::tools
