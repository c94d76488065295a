#include "package/contents.hpp"

#include "analysis/analysis.hpp"
#include "dialect/package_command.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "dialect/reading/script_reader.hpp"
#include "package/folders.hpp"
#include "package/script_text.hpp"

#include <filesystem>

namespace tclshim::package {
namespace {

using analysis::Abi;
constexpr auto npos = std::string_view::npos;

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

/// The native names of the libraries in a package's folder and, as with critcl, in its folders for
/// each platform.
std::vector<std::string> librariesIn(const Path& home) {
    std::vector<std::string> libraries;
    for (const Entry& entry : home.native.empty() ? std::vector<Entry>() : entriesOf(home)) {
        if (isLibraryName(entry.name)) {
            libraries.push_back(entry.path.native);
        } else if (entry.mayBeFolder && !dialect::hasIndex(entry.path.name)) {
            for (const Entry& inner : entriesOf(entry.path)) {
                if (isLibraryName(inner.name)) {
                    libraries.push_back(inner.path.native);
                }
            }
        }
    }
    return libraries;
}

struct FolderAbis {
    Abi ofAll = Abi::none;
    Abi ofMentioned = Abi::none; ///< Of the libraries whose names are in the script.
};

FolderAbis abisOfFolder(const std::string& home, std::string_view script) {
    FolderAbis abis;
    for (const std::string& library : librariesIn(Path::of(home))) {
        const Abi abi = abiOf(library);
        abis.ofAll = newest(abis.ofAll, abi);
        if (contains(script, std::filesystem::path(library).stem().native())) {
            abis.ofMentioned = newest(abis.ofMentioned, abi);
        }
    }
    return abis;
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

/// The text after each place where a command that starts with these words could begin.
std::vector<std::string_view> callsOf(std::string_view command, std::string_view script) {
    std::vector<std::string_view> calls;
    for (const std::string_view line : codeLines(script)) {
        for (std::size_t at = 0; (at = line.find(command, at)) != npos; at += command.size()) {
            std::string_view before = line.substr(0, at);
            before = before.substr(0, before.find_last_not_of(" \t:") + 1);
            const std::string_view after = line.substr(at + command.size());
            if (trimmedLeft(after).size() < after.size() &&
                (before.empty() || contains("[{;\"", before.substr(before.size() - 1)) ||
                 before.ends_with("list") || before.ends_with("eval"))) {
                calls.push_back(after);
            }
        }
    }
    return calls;
}

bool callsLoad(std::string_view script) {
    return !callsOf("load", script).empty();
}

/// What a script's `package require Tcl` commands accept. Both are false if it has none.
struct Demand {
    bool acceptsTcl8 = false;
    bool acceptsTcl9 = false;
};

Demand demandOf(Tcl_Interp* interp, std::string_view script) {
    Demand demand;
    for (const std::string_view call : callsOf("package require Tcl", script)) {
        const std::string_view ranges = call.substr(0, call.find_first_not_of(" \t0123456789.ab-"));
        if (!trimmedLeft(ranges).empty()) {
            const Wanted tcl{interp, "Tcl", host::Ref(host::newString(ranges))};
            demand.acceptsTcl8 |= tcl.isMetBy(TCL_PATCH_LEVEL);
            demand.acceptsTcl9 |= tcl.isMetBy(dialect::presentVersion(interp, "Tcl"));
        }
    }
    return demand;
}

/// The same for the first such command at the top level of a script, which is sure to run.
Demand firmDemandOf(Tcl_Interp* interp, std::string_view script) {
    const std::size_t last = script.rfind("require Tcl");
    const char* const end = last != npos ? script.data() + last : script.data();
    for (dialect::Parsed command; script.data() < end && command.readCommand(nullptr, script);) {
        const std::string_view text(command.parse.commandStart, command.parse.commandSize);
        const std::vector<dialect::Word> words = dialect::wordsOf(command.parse);
        if (words.size() > 3 && dialect::nameOf(words[0]) == "package" &&
            words[2].literal() == "Tcl") {
            return demandOf(interp, text);
        }
        script.remove_prefix(text.data() + text.size() - script.data());
    }
    return {};
}

/// Judges an offer of scripts that nothing else has shown to be old.
void judgeByDemand(Tcl_Interp* interp, Offer& offer, const std::vector<std::string>& paths) {
    Demand demand = firmDemandOf(interp, offer.script);
    bool isInFolderOfTcl9 = false;
    for (const std::string& path : paths) {
        if (!demand.acceptsTcl8 && !demand.acceptsTcl9 &&
            (path.ends_with(".tcl") || path.ends_with(".tm"))) {
            demand = firmDemandOf(interp, readFile(Path::of(path)).value_or(""));
        }
        isInFolderOfTcl9 |= isOnlyForTcl9(path);
    }
    const bool isAllOld = dialect::Provenance::of(interp)->isAllOld();
    if (demand.acceptsTcl9 == demand.acceptsTcl8 ? isAllOld && !isInFolderOfTcl9
                                                 : demand.acceptsTcl8) {
        offer.kind = Offer::Kind::old;
    }
}

/// The ifneeded script, followed by the scripts in the files that it names.
std::string withNamedScripts(std::string script, const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
        if (path.ends_with(".tcl")) {
            script.append("\n").append(readFile(Path::of(path)).value_or(""));
        }
    }
    return script;
}

/// Whether a package of scripts belongs with the old binaries in its folder. They may also be
/// strangers that happen to lie there, if no script loads them.
bool belongsWithOldBinaries(Tcl_Interp* interp, const std::string& home, std::string_view scripts) {
    if (callsLoad(scripts)) {
        return true;
    }
    if (const Demand demand = demandOf(interp, scripts); demand.acceptsTcl8 || demand.acceptsTcl9) {
        return !demand.acceptsTcl9;
    }
    return std::ranges::any_of(entriesOf(Path::of(home)), [](const Entry& entry) {
        return entry.name.ends_with(".tcl") && callsLoad(readFile(entry.path).value_or(""));
    });
}

/// Judges an offer whose script has the path of no binary in it.
Offer::Kind kindByFolder(Tcl_Interp* interp, const Offer& offer,
                         const std::vector<std::string>& paths) {
    const FolderAbis abis = abisOfFolder(offer.home, offer.script);
    const Abi abi = abis.ofMentioned != Abi::none ? abis.ofMentioned : abis.ofAll;
    bool isOld = false;
    if (abi == Abi::tcl8) {
        isOld = belongsWithOldBinaries(interp, offer.home, withNamedScripts(offer.script, paths));
    } else if (abi != Abi::none) {
        return Offer::Kind::native;
    } else if (dialect::Provenance::of(interp)->isOldFolder(offer.home)) {
        const Demand demand = demandOf(interp, withNamedScripts(offer.script, paths));
        isOld = demand.acceptsTcl8 || !demand.acceptsTcl9;
    }
    return isOld ? Offer::Kind::old : Offer::Kind::plain;
}

} // namespace

void inspectContents(Tcl_Interp* interp, Offer& offer) {
    std::vector<std::string> paths;
    collectPaths(offer.script, paths);
    bool isModule = false;
    for (const std::string& path : paths) {
        isModule |= path.ends_with(".tm");
        if (offer.home.empty() && contains(path, "/") && !path.ends_with(".tm")) {
            offer.home = homeOf(path);
        }
    }
    Abi abi = Abi::none;
    for (const std::string& word : paths) {
        const std::string path =
            contains(word, "/") || offer.home.empty() ? word : offer.home + '/' + word;
        const bool isLibrary = isLibraryName(path);
        if (!dialect::exists(path)) {
            offer.isBroken |=
                (isLibrary || path.ends_with(".tcl")) && dialect::exists(dialect::parentOf(path));
        } else if (isLibrary) {
            abi = newest(abi, abiOf(dialect::nativeName(path)));
        }
    }
    if (abi != Abi::none) {
        offer.isBroken = false;
        offer.isSurelyOld = abi == Abi::tcl8;
        offer.kind = offer.isSurelyOld ? Offer::Kind::old : Offer::Kind::native;
    } else if (!offer.home.empty()) {
        offer.kind = kindByFolder(interp, offer, paths);
    } else if (isModule) {
        offer.kind = Offer::Kind::native;
    }
    offer.isOnlyScripts = abi == Abi::none && (offer.kind == Offer::Kind::plain || isModule);
    if (offer.isOnlyScripts) {
        judgeByDemand(interp, offer, paths);
    }
}

bool isOnlyForTcl9(std::string_view path) {
    return contains(path, "/tcl9/") || contains(path, "/tcl9.") || path.ends_with("/tcl9");
}

bool holdsOnlyOldBinaries(const std::string& folder) {
    return abisOfFolder(folder, "").ofAll == Abi::tcl8;
}

} // namespace tclshim::package
