#include "analysis/elf/library_search.hpp"

#include "analysis/elf/hardware.hpp"
#include "analysis/elf/linker_cache.hpp"
#include "analysis/tcl/symbols.hpp"

#include <algorithm>
#include <cctype>
#include <climits>
#include <cstdlib>
#include <unordered_set>

#include <unistd.h>

namespace tclshim::analysis {
namespace {

namespace fs = std::filesystem;

using Folders = std::vector<std::string>;

constexpr std::size_t maxSearches = 2048;
constexpr std::size_t maxFolders = 256;

/// The length of $TOKEN or ${TOKEN} at the start of the text, or 0 if neither is there.
std::size_t lengthOfToken(std::string_view text, const std::string& token) {
    if (text.starts_with("${" + token + "}")) {
        return token.size() + 3;
    }
    if (!text.starts_with("$" + token)) {
        return 0;
    }
    const std::string_view rest = text.substr(token.size() + 1);
    const bool goesOn =
        !rest.empty() && (rest[0] == '_' || std::isalnum(static_cast<unsigned char>(rest[0])) != 0);
    return goesOn ? 0 : token.size() + 1;
}

/// Replaces $ORIGIN, $LIB and $PLATFORM in a path that the file `owner` gives.
std::string expand(std::string_view text, const fs::path& owner, const Platform& platform) {
    if (text.find('$') == std::string_view::npos) {
        return std::string(text);
    }
    std::error_code error;
    const std::pair<std::string, std::string> tokens[] = {
        {"ORIGIN", fs::absolute(owner, error).parent_path()},
        {"LIB", std::string(platform.libraryFolder)},
        {"PLATFORM", thisHardware().platform}};
    std::string result;
    while (!text.empty() && result.size() < PATH_MAX) {
        const auto* token = std::ranges::find_if(
            tokens, [text](const auto& row) { return lengthOfToken(text, row.first) != 0; });
        const bool isToken = token != std::end(tokens);
        result += isToken ? std::string_view(token->second) : text.substr(0, 1);
        text.remove_prefix(isToken ? lengthOfToken(text, token->first) : 1);
    }
    return result;
}

Folders foldersIn(std::string_view list, const fs::path& owner, const Platform& platform,
                  std::string_view separators = ":") {
    Folders folders;
    for (std::size_t start = 0;
         !list.empty() && start <= list.size() && folders.size() < maxFolders;) {
        const std::size_t end = std::min(list.find_first_of(separators, start), list.size());
        folders.push_back(end == start ? "."
                                       : expand(list.substr(start, end - start), owner, platform));
        start = end + 1;
    }
    return folders;
}

/// The file that $ORIGIN is the folder of. For a program, symbolic links are followed.
fs::path ownerOfPaths(const Library& library) {
    std::error_code ignored;
    return library.image.isProgram() ? fs::canonical(library.path, ignored) : library.path;
}

Folders defaultFolders(const Platform& platform) {
    const std::string multiarch(platform.libraryFolder);
    return {"/" + multiarch, "/usr/" + multiarch, "/lib64", "/usr/lib64", "/lib", "/usr/lib"};
}

/// The breadth-first search for the libraries of one binary.
class LibrarySearch {
public:
    LibrarySearch(const fs::path& binary, Accept accept) {
        add(Library(binary, accept), {});
        platform_ = &found_.libraries[0].image.platform();
        std::error_code error;
        const char* variable = secure_getenv("LD_LIBRARY_PATH");
        environment_ = foldersIn(variable != nullptr ? variable : "",
                                 fs::read_symlink("/proc/self/exe", error), *platform_, ":;");
    }

    Dependencies run() && {
        for (std::size_t i = 0; i < found_.libraries.size(); ++i) {
            // These are copies, because the lists grow.
            const Library user = found_.libraries[i];
            const Folders rpath = rpaths_[i];
            for (const std::string_view needed : user.image.needed()) {
                const std::string name = expand(needed, user.path, *platform_);
                if (isRunTimeLibrary(name) || abiOfLibrary(name) != Abi::none ||
                    known_.contains(name) || ++searchCount_ > maxSearches) {
                    continue;
                }
                // A name that is missing for one library may yet be found for another.
                if (std::optional<Library> library = open(find(name, user, rpath))) {
                    known_.insert(name);
                    add(std::move(*library), rpath);
                } else if (std::ranges::count(found_.missing, needed) == 0) {
                    found_.missing.emplace_back(needed);
                }
            }
        }
        return std::move(found_);
    }

private:
    void add(Library library, std::span<const std::string> inherited) {
        const auto isSameFile = [&](const Library& other) {
            return other.image.identity() == library.image.identity();
        };
        if (std::ranges::any_of(found_.libraries, isSameFile)) {
            return;
        }
        // From now on the dynamic linker takes this library for any that has its soname.
        known_.emplace(library.image.soname());
        Folders& rpath = rpaths_.emplace_back();
        if (library.image.runpath().empty()) {
            rpath =
                foldersIn(library.image.rpath(), ownerOfPaths(library), library.image.platform());
        }
        inherited = inherited.first(std::min(inherited.size(), maxFolders));
        rpath.insert(rpath.end(), inherited.begin(), inherited.end());
        found_.libraries.push_back(std::move(library));
    }

    static std::optional<Library> open(const fs::path& path) {
        try {
            return Library(path);
        } catch (const Unreadable&) {
            return std::nullopt;
        }
    }

    /// The dynamic linker passes over an ELF file for another machine. Any other file ends its
    /// search, even one that it cannot load.
    bool endsSearch(const fs::path& path) const {
        return access(path.c_str(), R_OK) == 0 && !isElfForAnotherMachine(path, *platform_);
    }

    fs::path findIn(const Folders& folders, const std::string& name) const {
        for (const fs::path folder : folders) {
            if (access(folder.c_str(), F_OK) != 0) {
                continue;
            }
            for (const std::string& subfolder : thisHardware().subfolders) {
                if (fs::path path = folder / (subfolder + name); endsSearch(path)) {
                    return path;
                }
            }
        }
        return {};
    }

    fs::path find(const std::string& name, const Library& user, const Folders& rpath) const {
        if (name.find('/') != std::string::npos) {
            return name;
        }
        const std::string_view runpath = user.image.runpath();
        for (const Folders& folders : {runpath.empty() ? rpath : Folders(), environment_,
                                       foldersIn(runpath, ownerOfPaths(user), *platform_)}) {
            if (fs::path path = findIn(folders, name); !path.empty()) {
                return path;
            }
        }
        const Folders defaults = defaultFolders(*platform_);
        const std::string cached = findInLinkerCache(name, *platform_);
        if (user.image.shunsDefaultFolders()) {
            const auto holdsIt = [&](const std::string& folder) {
                return cached.starts_with(folder + "/");
            };
            return std::ranges::any_of(defaults, holdsIt) ? "" : cached;
        }
        return endsSearch(cached) ? fs::path(cached) : findIn(defaults, name);
    }

    Dependencies found_;
    /// For each library, the folders in its DT_RPATH and in those of the ones that brought it in.
    std::vector<Folders> rpaths_;
    std::unordered_set<std::string> known_; ///< The names that need no further search.
    std::size_t searchCount_ = 0;
    const Platform* platform_ = nullptr;
    Folders environment_;
};

} // namespace

bool Library::isFromSystem() const {
    return std::ranges::count(defaultFolders(image.platform()), path.parent_path().string()) != 0 ||
           findInLinkerCache(path.filename().string(), image.platform()) == path.string();
}

bool isRunTimeLibrary(std::string_view name) {
    constexpr std::array<std::string_view, 8> names{
        "libc.so.6",       "libdl.so.2", "libgcc_s.so.1",  "libm.so.6",
        "libpthread.so.0", "librt.so.1", "libstdc++.so.6", "libutil.so.1"};
    return std::ranges::count(names, name) != 0 ||
           std::ranges::count(platforms, name, &Platform::dynamicLinker) != 0;
}

Dependencies findDependencies(const fs::path& path, Accept accept) {
    return LibrarySearch(path, accept).run();
}

} // namespace tclshim::analysis
