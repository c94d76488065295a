#include "tools/installation.hpp"

#include "tools/locations.hpp"
#include "tools/process.hpp"
#include "tools/status.hpp"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include <unistd.h>

namespace tclshim::tools {
namespace {

namespace fs = std::filesystem;

bool isProgram(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::vector<fs::path> searchPath() {
    const char* variable = std::getenv("PATH");
    std::istringstream entries(variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin");
    std::vector<fs::path> folders;
    for (std::string entry; std::getline(entries, entry, ':');) {
        folders.emplace_back(entry.empty() ? "." : entry);
    }
    return folders;
}

std::optional<fs::path> findOnPath(const std::string& name) {
    for (const fs::path& folder : searchPath()) {
        if (isProgram(folder / name)) {
            return folder / name;
        }
    }
    return std::nullopt;
}

/// Finds a shell named tclsh9, tclsh90, tclsh9.1 or the like, in the first folder on PATH that has
/// one. If that folder has several, the last by name wins.
std::optional<fs::path> findNumberedTclsh() {
    for (const fs::path& folder : searchPath()) {
        std::optional<fs::path> newest;
        std::error_code unreadable;
        for (const fs::path& path : fs::directory_iterator(folder, unreadable)) {
            if (path.filename().string().starts_with("tclsh9") && isProgram(path)) {
                newest = std::max(newest.value_or(path), path);
            }
        }
        if (newest) {
            return newest;
        }
    }
    return std::nullopt;
}

/// Finds a plain `tclsh` that is Tcl 9. It has to be run to learn its version, unless it is a link
/// to a file whose name shows that it is Tcl 8.
std::optional<fs::path> findPlainTclsh() {
    auto path = findOnPath("tclsh");
    if (!path || fs::canonical(*path).filename().string().starts_with("tclsh8")) {
        return std::nullopt;
    }
    Process shell({*path, "/dev/stdin"}, "puts [info tclversion]");
    return shell.readLine(std::chrono::seconds(10)).value_or("").starts_with("9.") ? path
                                                                                   : std::nullopt;
}

fs::path findTcl9() {
    if (auto path = findOnPath("tclsh9.0")) {
        return *path;
    }
    for (const auto find : {findNumberedTclsh, findPlainTclsh}) {
        if (auto path = find()) {
            return *path;
        }
    }
    if (isProgram(locations::tclsh9)) {
        return locations::tclsh9;
    }
    throw Trouble("found no Tcl 9 on PATH. Install tclsh9.0, or name a shell with --tcl");
}

} // namespace

fs::path shippedFile(std::string_view name) {
    const fs::path here = fs::read_symlink("/proc/self/exe").parent_path();
    const fs::path installed = fs::path(locations::package).lexically_relative(locations::commands);
    // In a build folder the command's files lie beside it, and the package in ../package. The place
    // that was configured comes last, for a bin folder that is a link to somewhere else.
    for (const fs::path& folder :
         {here, here / "../package", here / installed, fs::path(locations::package)}) {
        std::error_code ignored;
        if (fs::exists(folder / name, ignored)) {
            return (folder / name).lexically_normal();
        }
    }
    throw Trouble("the installation is incomplete: there is no " +
                  (here / installed / name).lexically_normal().string());
}

fs::path packageFolder() {
    return shippedFile("libtclshim.so").parent_path();
}

std::optional<fs::path> findProgram(const std::string& name) {
    if (name.find('/') == std::string::npos) {
        return findOnPath(name);
    }
    return isProgram(name) ? std::optional<fs::path>(name) : std::nullopt;
}

fs::path findTclsh(const std::string& requested) {
    if (requested.empty()) {
        return findTcl9();
    }
    if (auto path = findProgram(requested)) {
        return *path;
    }
    throw Trouble("--tcl " + requested + ": no such program" +
                  (requested.find('/') == std::string::npos ? " on PATH" : ""));
}

} // namespace tclshim::tools
