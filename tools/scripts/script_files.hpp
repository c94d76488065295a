// Finds the scripts that `tclshim check --scripts` is to read.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tclshim::tools {

struct ScriptFile {
    std::filesystem::path path;
    std::string error{}; ///< Why it cannot be read, in words that follow its name. Or it is empty.
};

/// The files that are named, and the scripts in the folders that are named, at any depth. In a
/// folder, a script is known by its extension or its first line, and links to folders are not
/// followed.
std::vector<ScriptFile> findScripts(const std::vector<std::string>& paths);

} // namespace tclshim::tools
