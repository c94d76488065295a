#include "tools/scripts/script_files.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <set>

namespace tclshim::tools {
namespace {

namespace fs = std::filesystem;

/// Whether a program's first lines start Tcl, directly or through `exec` in a shell.
bool startsTcl(const fs::path& file) {
    std::array<char, 512> start{};
    std::ifstream(file, std::ios::binary).read(start.data(), start.size() - 1);
    const std::string_view text = start.data();
    const std::string_view firstLine = text.substr(0, text.find('\n'));
    return text.starts_with("#!") &&
           std::ranges::any_of(std::array{"tclsh", "wish", "expect"}, [&](const char* shell) {
               return firstLine.find(shell) != std::string_view::npos ||
                      text.find(std::string("\\\nexec ") + shell) != std::string_view::npos;
           });
}

bool isScript(const fs::path& file) {
    constexpr std::array extensions{".exp", ".itcl", ".itk", ".tcl", ".test", ".tk", ".tm"};
    return std::ranges::count(extensions, file.extension()) != 0 ||
           (!file.has_extension() && startsTcl(file));
}

void addFolder(const fs::path& folder, std::vector<ScriptFile>& found) {
    std::error_code error;
    std::set<fs::path> entries;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        entries.insert(entry->path());
    }
    if (error) {
        found.push_back({folder, "cannot be read: " + error.message()});
    }
    for (const fs::path& path : entries) {
        if (fs::is_directory(fs::symlink_status(path, error))) {
            addFolder(path, found);
        } else if (fs::is_regular_file(path, error) && isScript(path)) {
            found.push_back({path});
        }
    }
}

} // namespace

std::vector<ScriptFile> findScripts(const std::vector<std::string>& paths) {
    std::vector<ScriptFile> found;
    for (const std::string& path : paths) {
        std::error_code error;
        const fs::file_status status = fs::status(path, error);
        if (error) {
            found.push_back({path, "cannot be read: " + error.message()});
        } else if (fs::is_directory(status)) {
            addFolder(path, found);
        } else {
            found.push_back({path, fs::is_regular_file(status) ? "" : "is not a regular file"});
        }
    }
    return found;
}

} // namespace tclshim::tools
