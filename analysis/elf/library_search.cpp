#include "analysis/elf/library_search.hpp"

#include "analysis/elf/linker_cache.hpp"
#include "analysis/tcl/symbols.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <unordered_set>

#include <unistd.h>

namespace tclshim::analysis {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t maxNames = 2048;
constexpr std::size_t maxFolders = 256;

bool isRunTimeLibrary(std::string_view name) {
    constexpr std::array<std::string_view, 9> names{
        "ld-linux-x86-64.so.2", "libc.so.6",  "libdl.so.2",     "libgcc_s.so.1", "libm.so.6",
        "libpthread.so.0",      "librt.so.1", "libstdc++.so.6", "libutil.so.1"};
    return std::ranges::count(names, name) != 0;
}

std::string expand(std::string_view text, const fs::path& owner) {
    std::error_code error;
    const std::pair<std::string_view, std::string> tokens[] = {
        {"ORIGIN", fs::absolute(owner, error).parent_path()},
        {"LIB", "lib/x86_64-linux-gnu"},
        {"PLATFORM", "x86_64"}};
    std::string result;
    while (!text.empty() && result.size() < PATH_MAX) {
        std::size_t length = 0;
        for (const auto& [token, value] : tokens) {
            const std::size_t braces = text.starts_with("${") ? 1 : 0;
            if (text.starts_with('$') && text.substr(1 + braces).starts_with(token)) {
                result += value;
                length = 1 + token.size() + 2 * braces;
            }
        }
        if (length == 0) {
            result += text.front();
        }
        text.remove_prefix(std::clamp<std::size_t>(length, 1, text.size()));
    }
    return result;
}

std::vector<std::string> foldersIn(std::string_view list, const fs::path& owner,
                                   std::string_view separators = ":") {
    std::vector<std::string> folders;
    for (std::size_t start = 0;
         !list.empty() && start <= list.size() && folders.size() < maxFolders;) {
        const std::size_t end = std::min(list.find_first_of(separators, start), list.size());
        folders.push_back(end == start ? "." : expand(list.substr(start, end - start), owner));
        start = end + 1;
    }
    return folders;
}

/// The dynamic linker passes over a file that is not for this machine.
std::optional<Library> tryFile(const fs::path& path, bool isFromSystem) {
    if (access(path.c_str(), R_OK) != 0) {
        return std::nullopt;
    }
    try {
        return Library{path, Image(path), isFromSystem, {}};
    } catch (const Unreadable&) {
        return std::nullopt;
    }
}

std::optional<Library> tryFolders(const auto& folders, std::string_view name, bool isFromSystem) {
    for (const auto& folder : folders) {
        if (std::optional<Library> library = tryFile(fs::path(folder) / name, isFromSystem)) {
            return library;
        }
    }
    return std::nullopt;
}

std::vector<std::string> foldersInEnvironment(const fs::path& user) {
    const char* variable = secure_getenv("LD_LIBRARY_PATH");
    return foldersIn(variable != nullptr ? variable : "", user, ":;");
}

std::vector<std::string> searchPathOf(const Library& user) {
    std::vector<std::string> folders;
    if (user.image.runpath().empty()) {
        folders = user.rpath;
    }
    std::ranges::move(foldersInEnvironment(user.path), std::back_inserter(folders));
    std::ranges::move(foldersIn(user.image.runpath(), user.path), std::back_inserter(folders));
    return folders;
}

std::optional<Library> findLibrary(std::string_view name, const fs::path& user,
                                   const std::vector<std::string>& searchPath) {
    if (name.find('/') != std::string_view::npos) {
        return tryFile(expand(name, user), false);
    }
    if (std::optional<Library> library = tryFolders(searchPath, name, false)) {
        return library;
    }
    if (std::optional<Library> library = tryFile(findInLinkerCache(name), true)) {
        return library;
    }
    constexpr std::array defaults{"/lib/x86_64-linux-gnu",
                                  "/usr/lib/x86_64-linux-gnu",
                                  "/lib64",
                                  "/usr/lib64",
                                  "/lib",
                                  "/usr/lib"};
    return tryFolders(defaults, name, true);
}

void inheritRpath(Library& library, std::span<const std::string> inherited) {
    if (library.image.runpath().empty()) {
        library.rpath = foldersIn(library.image.rpath(), library.path);
    }
    inherited = inherited.first(std::min(inherited.size(), maxFolders));
    library.rpath.insert(library.rpath.end(), inherited.begin(), inherited.end());
}

} // namespace

std::optional<fs::path> findLibrary(std::string_view name) {
    std::error_code error;
    const fs::path program = fs::read_symlink("/proc/self/exe", error);
    const std::optional<Library> library =
        findLibrary(name, program, foldersInEnvironment(program));
    return library ? std::optional(library->path) : std::nullopt;
}

Dependencies findDependencies(const fs::path& path) {
    Dependencies found;
    std::vector<Library>& libraries = found.libraries;
    inheritRpath(libraries.emplace_back(Library{path, Image(path), false, {}}), {});
    std::unordered_set<std::string_view> seen{libraries[0].image.soname()};
    for (std::size_t user = 0; user < libraries.size(); ++user) {
        const std::vector<std::string> searchPath = searchPathOf(libraries[user]);
        const std::vector<std::string_view> names = libraries[user].image.needed();
        for (const std::string_view name : names) {
            if (isRunTimeLibrary(name) || abiOfLibrary(name) != Abi::none ||
                seen.size() > maxNames || !seen.insert(name).second) {
                continue;
            }
            if (auto library = findLibrary(name, libraries[user].path, searchPath)) {
                inheritRpath(*library, libraries[user].rpath);
                libraries.push_back(std::move(*library));
            } else {
                found.missing.emplace_back(name);
            }
        }
    }
    return found;
}

} // namespace tclshim::analysis
