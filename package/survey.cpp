#include "package/survey.hpp"

#include "dialect/paths.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <optional>

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

namespace tclshim::package {
namespace {

using analysis::Abi;
constexpr auto npos = std::string_view::npos;

// readFile and entriesOf run for every installed package at start-up. They use the C library,
// because streams and std::filesystem cost several times as much.

std::optional<std::string> readFile(const std::string& path) {
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return std::nullopt;
    }
    std::string text;
    std::array<char, 16384> buffer;
    for (ssize_t count = 0; (count = read(file, buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), count);
    }
    close(file);
    return text;
}

struct Entry {
    std::string name;
    bool mayBeFolder;
};

std::vector<Entry> entriesOf(const std::string& folder) {
    std::vector<Entry> entries;
    if (DIR* stream = opendir(folder.c_str())) {
        while (const dirent* entry = readdir(stream)) {
            if (entry->d_name[0] != '.') {
                entries.push_back({entry->d_name, entry->d_type != DT_REG});
            }
        }
        closedir(stream);
    }
    return entries;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != npos;
}

std::string_view trimmedLeft(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

bool isLineEnd(char c) {
    return c == '\n' || c == '\r';
}

bool isLiteralName(std::string_view word) {
    return !word.empty() && std::ranges::all_of(word, [](char c) {
        return c > ' ' && !contains("$[]{}\"\\", {&c, 1});
    });
}

IndexSummary summarise(const std::string& folder, std::string subfolder, std::string_view text) {
    constexpr std::string_view offer = "ifneeded";
    IndexSummary summary{std::move(subfolder), {}};
    bool readsIndexes = false;
    // The depth inside an ifneeded script, where a `source` runs only when the package loads.
    std::ptrdiff_t openBraces = 0;
    while (!text.empty()) {
        std::string_view line(text.begin(), std::ranges::find_if(text, isLineEnd));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (trimmedLeft(line).starts_with('#')) {
            continue;
        }
        readsIndexes |= contains(line, "pkgIndex") ||
                        (openBraces == 0 && trimmedLeft(line).starts_with("source"));
        const std::string_view script =
            line.substr(openBraces > 0 ? 0 : std::min(line.find(offer), line.size()));
        openBraces += std::ranges::count(script, '{') - std::ranges::count(script, '}');
        openBraces = std::max<std::ptrdiff_t>(openBraces, 0);
        summary.extendsSearch |= contains(line, "auto_path") || contains(line, "tm::");
        for (std::size_t at = 0; (at = line.find(offer)) != npos;) {
            line = trimmedLeft(line.substr(at + offer.size()));
            const std::string_view name = line.substr(0, line.find_first_of(" \t"));
            if (isLiteralName(name)) {
                summary.packages.emplace_back(name);
            } else {
                summary.mayOfferOthers = true;
            }
        }
    }
    if (!summary.extendsSearch && (readsIndexes || summary.packages.empty())) {
        summary.extendsSearch = true;
        summary.mayOfferOthers |=
            std::ranges::any_of(entriesOf(folder + '/' + summary.subfolder), &Entry::mayBeFolder);
    }
    return summary;
}

std::size_t closingBrace(std::string_view script) {
    std::size_t depth = 0;
    for (std::size_t at = 0; at < script.size(); ++at) {
        if (script[at] == '\\') {
            ++at;
        } else if (script[at] == '{') {
            ++depth;
        } else if (script[at] == '}' && --depth == 0) {
            return at;
        }
    }
    return script.size();
}

/// Collects each word of a script that could be a path, or the name of a Tcl 9 library. Text in
/// braces may be a path or a nested script, so it is tried as both.
void collectPaths(std::string_view script, std::vector<std::string>& paths, int depth = 0) {
    constexpr std::string_view separators = " \t\r\n;[]\"}";
    constexpr int deepest = 16;
    while (!script.empty() && depth < deepest) {
        std::string word;
        std::size_t end = 0;
        if (script.front() == '{') {
            end = closingBrace(script);
            word = script.substr(1, end - 1);
            collectPaths(word, paths, depth + 1);
        } else {
            for (; end < script.size() && separators.find(script[end]) == npos; ++end) {
                end += script[end] == '\\' && end + 1 < script.size() ? 1 : 0;
                word += script[end];
            }
        }
        if ((contains(word, "/") || word.starts_with("libtcl9")) && !contains(word, "\n")) {
            paths.push_back(std::move(word));
        }
        script.remove_prefix(std::min(end + 1, script.size()));
    }
}

bool isLibraryName(std::string_view path) {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    return name.ends_with(".so") || contains(name, ".so.");
}

Abi abiOf(const std::string& nativeFile) {
    try {
        return analysis::identify(nativeFile);
    } catch (const analysis::Unreadable&) {
        return Abi::none; // `load` will say what is wrong with it.
    }
}

/// Combines the ABIs of two of a package's binaries. If Tcl 9 can load either, the package is not
/// old.
Abi newest(Abi left, Abi right) {
    return left == Abi::none || (left == Abi::tcl8 && right != Abi::none) ? right : left;
}

/// The libraries in a package's folder and, as with critcl, in its folders for each platform.
std::vector<std::string> librariesIn(const std::string& home) {
    std::vector<std::string> libraries;
    for (const Entry& entry : entriesOf(home)) {
        const std::string path = home + '/' + entry.name;
        if (isLibraryName(entry.name)) {
            libraries.push_back(path);
        } else if (entry.mayBeFolder &&
                   access(std::string(path).append(dialect::indexName).c_str(), F_OK) != 0) {
            for (const Entry& inner : entriesOf(path)) {
                if (isLibraryName(inner.name)) {
                    libraries.push_back(path + '/' + inner.name);
                }
            }
        }
    }
    return libraries;
}

Abi abiOfFolder(const std::string& home, std::string_view script) {
    Abi ofAll = Abi::none;
    Abi ofMentioned = Abi::none;
    for (const std::string& library : librariesIn(dialect::nativeName(home))) {
        const Abi abi = abiOf(library);
        ofAll = newest(ofAll, abi);
        if (contains(script, std::filesystem::path(library).stem().native())) {
            ofMentioned = newest(ofMentioned, abi);
        }
    }
    return ofMentioned != Abi::none ? ofMentioned : ofAll;
}

/// The folder of the index that a path belongs to, or empty. A package keeps its files beside its
/// index, or one folder further down.
std::string homeOf(std::string path) {
    for (int level = 0; level < 3 && !path.empty(); ++level, path = dialect::parentOf(path)) {
        if (dialect::hasIndex(path)) {
            return dialect::normalFolder(path);
        }
    }
    return {};
}

} // namespace

std::vector<IndexSummary> summariseIndexes(const std::string& folder) {
    std::vector<IndexSummary> summaries;
    std::vector<Entry> entries = entriesOf(folder);
    entries.insert(entries.begin(), {"", true});
    for (Entry& entry : entries) {
        if (!entry.mayBeFolder) {
            continue;
        }
        if (const auto text = readFile((folder + '/' + entry.name).append(dialect::indexName))) {
            summaries.push_back(summarise(folder, std::move(entry.name), *text));
        }
    }
    return summaries;
}

bool mayOfferElsewhere(const std::string& folder, std::string_view package,
                       const std::string& home) {
    return std::ranges::any_of(summariseIndexes(folder), [&](const IndexSummary& index) {
        std::error_code error;
        return (index.mayOfferOthers || std::ranges::count(index.packages, package) != 0) &&
               !std::filesystem::equivalent(folder + '/' + index.subfolder, home, error);
    });
}

bool hasModule(const std::string& folder, std::string_view package) {
    std::string stem = folder + '/' + std::string(package) + '-';
    for (std::size_t at = folder.size(); (at = stem.find("::", at)) != npos;) {
        stem.replace(at, 2, "/");
    }
    const std::string_view start = std::string_view(stem).substr(stem.rfind('/') + 1);
    return std::ranges::any_of(entriesOf(dialect::parentOf(stem)),
                               [&](const Entry& entry) { return entry.name.starts_with(start); });
}

Contents inspectScript(std::string_view script) {
    std::vector<std::string> paths;
    collectPaths(script, paths);
    Contents contents;
    for (const std::string& path : paths) {
        if (contents.home.empty() && contains(path, "/") && !path.ends_with(".tm")) {
            contents.home = homeOf(path);
        }
    }
    for (const std::string& word : paths) {
        const std::string path =
            contains(word, "/") || contents.home.empty() ? word : contents.home + '/' + word;
        const bool isLibrary = isLibraryName(path);
        if (!dialect::exists(path)) {
            contents.namesMissingFile |=
                (isLibrary || path.ends_with(".tcl")) && dialect::exists(dialect::parentOf(path));
        } else if (isLibrary) {
            contents.abi = newest(contents.abi, abiOf(dialect::nativeName(path)));
        }
    }
    if (contents.abi != Abi::none) {
        contents.namesMissingFile = false;
    } else if (!contents.home.empty()) {
        contents.abi = abiOfFolder(contents.home, script);
    }
    return contents;
}

} // namespace tclshim::package
