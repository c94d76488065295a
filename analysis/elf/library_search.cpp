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

/// The program or library on whose behalf a search is made.
struct Requester {
    const fs::path& path;
    const Platform& platform;
};

Requester requesterOf(const Library& library) {
    return {library.path, library.image.platform()};
}

bool isRunTimeLibrary(std::string_view name, const Platform& platform) {
    constexpr std::array<std::string_view, 8> names{
        "libc.so.6",       "libdl.so.2", "libgcc_s.so.1",  "libm.so.6",
        "libpthread.so.0", "librt.so.1", "libstdc++.so.6", "libutil.so.1"};
    return name == platform.dynamicLinker || std::ranges::count(names, name) != 0;
}

/// Replaces $ORIGIN, $LIB and $PLATFORM, with or without braces, as the dynamic linker does.
std::string expand(std::string_view text, Requester owner) {
    std::error_code error;
    const std::pair<std::string_view, std::string> tokens[] = {
        {"ORIGIN", fs::absolute(owner.path, error).parent_path()},
        {"LIB", std::string(owner.platform.libraryFolder)},
        {"PLATFORM", std::string(owner.platform.name)}};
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

std::vector<std::string> foldersIn(std::string_view list, Requester owner,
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

/// Opens a candidate. Like the dynamic linker, it passes over a file for another machine.
std::optional<Library> tryFile(const fs::path& path, Requester user, bool isFromSystem) {
    if (access(path.c_str(), R_OK) != 0) {
        return std::nullopt;
    }
    try {
        Image image(path);
        if (image.platform().machine != user.platform.machine) {
            return std::nullopt;
        }
        return Library{path, std::move(image), isFromSystem, {}};
    } catch (const Unreadable&) {
        return std::nullopt;
    }
}

std::optional<Library> tryFolders(const auto& folders, std::string_view name, Requester user,
                                  bool isFromSystem) {
    for (const auto& folder : folders) {
        if (std::optional<Library> library = tryFile(fs::path(folder) / name, user, isFromSystem)) {
            return library;
        }
    }
    return std::nullopt;
}

std::vector<std::string> foldersInEnvironment(Requester user) {
    const char* variable = secure_getenv("LD_LIBRARY_PATH");
    return foldersIn(variable != nullptr ? variable : "", user, ":;");
}

std::vector<std::string> searchPathOf(const Library& user) {
    std::vector<std::string> folders;
    if (user.image.runpath().empty()) {
        folders = user.rpath;
    }
    std::ranges::move(foldersInEnvironment(requesterOf(user)), std::back_inserter(folders));
    std::ranges::move(foldersIn(user.image.runpath(), requesterOf(user)),
                      std::back_inserter(folders));
    return folders;
}

std::optional<Library> findLibrary(std::string_view name, Requester user,
                                   const std::vector<std::string>& searchPath) {
    if (name.find('/') != std::string_view::npos) {
        return tryFile(expand(name, user), user, false);
    }
    if (std::optional<Library> library = tryFolders(searchPath, name, user, false)) {
        return library;
    }
    if (std::optional<Library> library =
            tryFile(findInLinkerCache(name, user.platform), user, true)) {
        return library;
    }
    const std::string multiarch(user.platform.libraryFolder);
    const std::array<std::string, 6> defaults{
        "/" + multiarch, "/usr/" + multiarch, "/lib64", "/usr/lib64", "/lib", "/usr/lib"};
    return tryFolders(defaults, name, user, true);
}

void inheritRpath(Library& library, std::span<const std::string> inherited) {
    if (library.image.runpath().empty()) {
        library.rpath = foldersIn(library.image.rpath(), requesterOf(library));
    }
    inherited = inherited.first(std::min(inherited.size(), maxFolders));
    library.rpath.insert(library.rpath.end(), inherited.begin(), inherited.end());
}

} // namespace

std::optional<fs::path> findLibrary(std::string_view name) {
    const Platform* platform = findPlatform(hostMachine);
    if (platform == nullptr) {
        return std::nullopt;
    }
    std::error_code error;
    const fs::path program = fs::read_symlink("/proc/self/exe", error);
    const Requester user{program, *platform};
    const std::optional<Library> library = findLibrary(name, user, foldersInEnvironment(user));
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
            if (isRunTimeLibrary(name, libraries[0].image.platform()) ||
                abiOfLibrary(name) != Abi::none || seen.size() > maxNames ||
                !seen.insert(name).second) {
                continue;
            }
            if (auto library = findLibrary(name, requesterOf(libraries[user]), searchPath)) {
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
