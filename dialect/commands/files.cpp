// `file`, `glob` and `cd`.

#include "bridge/io/files.hpp"

#include "bridge/adapters.hpp"
#include "bridge/io/posix_errors.hpp"
#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/paths.hpp"
#include "host/lists.hpp"

#include <cstdio>

namespace tclshim::dialect {
namespace {

bool startsDifferently(Tcl_Obj* path) {
    const std::string_view text = host::text(path);
    return text.starts_with('~') || text.starts_with("//");
}

template <std::size_t last = 1>
int onFiles(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    return expandPaths(interp, arguments, 1, last)
               ? bridge::reworded(interp, arguments.passTo(original, interp))
               : TCL_ERROR;
}

/// `file exists` and the like, which answer 0 for a user who does not exist.
int testFile(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    return expandPaths(nullptr, arguments, 1, 1) || words.size() != 2
               ? arguments.passTo(original, interp)
               : answer(interp, tcl9::Tcl_NewWideIntObj(0));
}

/// 8.6 writes a name that starts with ~ as "./~name", so that it is not taken for a home folder.
Tcl_Obj* withTildeHidden(Tcl_Obj* name) {
    return host::text(name).starts_with('~') ? host::newString("./" + std::string(host::text(name)))
                                             : name;
}

/// `file dirname` and `file tail`. They expand a home folder only if nothing follows it, and never
/// show it to a safe interpreter.
template <bool isTail>
int partOfPath(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() != 2) {
        return original(interp, words);
    }
    const std::string_view text = host::text(words[1]);
    const bool isOnePart = !tcl9::Tcl_IsSafe(interp) &&
                           text.find_first_not_of('/', text.find('/')) == std::string_view::npos;
    const int code = isOnePart || text.starts_with('/') ? onFiles(original, interp, words)
                                                        : original(interp, words);
    return code == TCL_OK && isTail ? answer(interp, withTildeHidden(host::result(interp))) : code;
}

int pathType(const Original& original, Tcl_Interp* interp, Words words) {
    return words.size() == 2 && host::text(words[1]).starts_with('~')
               ? answer(interp, host::newString("absolute"))
               : original(interp, words);
}

int joinPath(const Original& original, Tcl_Interp* interp, Words words) {
    const bool differs = std::ranges::any_of(words.subspan(1), [](Tcl_Obj* part) {
        return startsDifferently(part) || host::text(part).starts_with("./~");
    });
    return differs ? answer(interp, bridge::Tcl_FSJoinToPath(
                                        nullptr, static_cast<int>(words.size()) - 1, &words[1]))
                   : original(interp, words);
}

int splitPath(const Original& original, Tcl_Interp* interp, Words words) {
    return words.size() == 2 ? answer(interp, bridge::Tcl_FSSplitPath(words[1], nullptr))
                             : original(interp, words);
}

int listVolumes(const Original& original, Tcl_Interp* interp, Words words) {
    if (const int code = original(interp, words); code != TCL_OK) {
        return code;
    }
    std::vector<Tcl_Obj*> volumes;
    std::ranges::copy_if(
        host::elementsOf(host::result(interp)), std::back_inserter(volumes),
        [](Tcl_Obj* volume) { return !host::text(volume).starts_with("//zipfs:"); });
    return answer(interp, host::newList(volumes));
}

/// 8.6 writes permissions as 00640. Scripts both cut that text and calculate with it.
Tcl_Obj* permissionsIn86(Tcl_Obj* permissions) {
    Tcl_WideInt mode = 0;
    if (!host::text(permissions).starts_with("0o") ||
        tcl9::Tcl_GetWideIntFromObj(nullptr, permissions, &mode) != TCL_OK) {
        return permissions;
    }
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "0%04o", static_cast<unsigned>(mode));
    return numberWithText(mode, text.data());
}

int attributes(const Original& original, Tcl_Interp* interp, Words words) {
    const int code = onFiles(original, interp, words);
    if (code != TCL_OK || words.size() > 3) {
        return code;
    }
    if (words.size() == 3) {
        return abbreviates(words[2], "-permissions", 2)
                   ? answer(interp, permissionsIn86(host::result(interp)))
                   : code;
    }
    const Words pairs = host::elementsOf(host::result(interp));
    Arguments all(pairs);
    for (std::size_t at = 1; at < pairs.size(); at += 2) {
        if (host::text(pairs[at - 1]) == "-permissions") {
            all.set(at, permissionsIn86(pairs[at]));
        }
    }
    return answer(interp, host::newList(all));
}

/// A pattern of `glob` with its home folder written out, or null after an error.
host::Ref expandedPattern(Tcl_Interp* interp, std::string_view pattern) {
    if (!pattern.starts_with('~')) {
        return host::Ref(host::newString(bridge::withSingleRoot(pattern)));
    }
    const std::size_t end = std::min(pattern.find('/'), pattern.size());
    const host::Ref home = bridge::pathNamed(interp, std::string(pattern.substr(0, end)).c_str());
    if (!home) {
        return {};
    }
    std::string escaped;
    for (const char character : host::text(home)) {
        escaped.append(
            std::string_view("*?[]{}\\").find(character) != std::string_view::npos ? 1 : 0, '\\') +=
            character;
    }
    return host::Ref(host::newString(escaped.append(pattern.substr(end))));
}

int failUnmatched(Tcl_Interp* interp, Words patterns, bool areJoined) {
    std::string text;
    for (Tcl_Obj* pattern : patterns) {
        text.append(text.empty() ? 0 : 1, areJoined ? '/' : ' ') += host::text(pattern);
    }
    const char* plural = areJoined || patterns.size() == 1 ? "" : "s";
    return host::fail(interp,
                      std::string("no files matched glob pattern") + plural + " \"" + text + '"',
                      {"TCL", "OPERATION", "GLOB", "NOMATCH"});
}

int glob(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    bool complains = true;
    bool areJoined = false;
    bool hasFolder = false;
    std::size_t first = 1;
    for (; first < words.size() && host::text(words[first]).starts_with('-'); ++first) {
        Tcl_Obj* const option = words[first];
        if (host::text(option) == "--") {
            ++first;
            break;
        }
        complains &= !abbreviates(option, "-nocomplain", 2);
        areJoined |= abbreviates(option, "-join", 2);
        const bool isFolder =
            abbreviates(option, "-directory", 2) || abbreviates(option, "-path", 2);
        first += isFolder || abbreviates(option, "-types", 3) ? 1 : 0;
        hasFolder |= isFolder;
        if (isFolder && !expandPaths(interp, arguments, first, first)) {
            return TCL_ERROR;
        }
    }
    for (std::size_t at = first; !hasFolder && at < words.size() && (at == first || !areJoined);
         ++at) {
        if (startsDifferently(words[at])) {
            const host::Ref pattern = expandedPattern(interp, host::text(words[at]));
            if (!pattern) {
                return TCL_ERROR;
            }
            arguments.set(at, pattern.get());
        }
    }
    const int code = arguments.passTo(original, interp);
    if (code == TCL_OK && complains && host::elementsOf(host::result(interp)).empty()) {
        return failUnmatched(interp, words.subspan(std::min(first, words.size())), areJoined);
    }
    return code;
}

} // namespace

bool expandPaths(Tcl_Interp* interp, Arguments& arguments, std::size_t first, std::size_t last) {
    for (std::size_t at = first; at <= last && at < Words(arguments).size(); ++at) {
        if (startsDifferently(arguments[at])) {
            const host::Ref path = bridge::pathNamed(interp, host::text(arguments[at]).data());
            if (!path) {
                return false;
            }
            arguments.set(at, path.get());
        }
    }
    return true;
}

void serveFiles(Tcl_Interp* interp) {
    serve<"cd", onFiles>(interp);
    serve<"glob", glob>(interp);
    serve<"tcl::file::attributes", attributes>(interp);
    serve<"tcl::file::dirname", partOfPath<false>>(interp);
    serve<"tcl::file::tail", partOfPath<true>>(interp);
    serve<"tcl::file::join", joinPath>(interp);
    serve<"tcl::file::pathtype", pathType>(interp);
    serve<"tcl::file::split", splitPath>(interp);
    serve<"tcl::file::volumes", listVolumes>(interp);

    serve<"tcl::file::executable", testFile>(interp);
    serve<"tcl::file::exists", testFile>(interp);
    serve<"tcl::file::isdirectory", testFile>(interp);
    serve<"tcl::file::isfile", testFile>(interp);
    serve<"tcl::file::owned", testFile>(interp);
    serve<"tcl::file::readable", testFile>(interp);
    serve<"tcl::file::writable", testFile>(interp);

    serve<"tcl::file::atime", onFiles>(interp);
    serve<"tcl::file::lstat", onFiles>(interp);
    serve<"tcl::file::mtime", onFiles>(interp);
    serve<"tcl::file::nativename", onFiles>(interp);
    serve<"tcl::file::normalize", onFiles>(interp);
    serve<"tcl::file::readlink", onFiles>(interp);
    serve<"tcl::file::size", onFiles>(interp);
    serve<"tcl::file::stat", onFiles>(interp);
    serve<"tcl::file::system", onFiles>(interp);
    serve<"tcl::file::type", onFiles>(interp);

    serve<"tcl::file::copy", onFiles<SIZE_MAX>>(interp);
    serve<"tcl::file::delete", onFiles<SIZE_MAX>>(interp);
    serve<"tcl::file::link", onFiles<SIZE_MAX>>(interp);
    serve<"tcl::file::mkdir", onFiles<SIZE_MAX>>(interp);
    serve<"tcl::file::rename", onFiles<SIZE_MAX>>(interp);
}

} // namespace tclshim::dialect
