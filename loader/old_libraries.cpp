#include "loader/old_libraries.hpp"

#include "host/interception.hpp"
#include "host/lifetime.hpp"
#include "host/lists.hpp"
#include "loader/adapters.hpp"
#include "loader/init_functions.hpp"
#include "loader/prefix.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

namespace tclshim::loader {
namespace {

std::mutex librariesMutex;
host::PerLife<std::vector<OldLibrary>> oldLibraries; ///< The most recently loaded comes first.

constexpr const char* infoLoadedName = "tcl::info::loaded";
host::PerLife<host::Original> hostInfoLoaded;

/// An entry of `info loaded` is a file and a prefix.
bool isEntryOf(Tcl_Obj* entry, const OldLibrary& library) {
    const auto words = host::elementsOf(entry);
    return words.size() == 2 && host::text(words[0]) == library.hostName &&
           titleCase(host::text(words[1])) == titleCase(library.prefix);
}

/// `unload` and the deletion of interpreters take libraries off the host's list.
bool isStillLoaded(Tcl_Interp* interp, const OldLibrary& library) {
    hostInfoLoaded->withNewWords(interp, {host::newString(infoLoadedName)});
    const host::Ref entries(host::result(interp));
    common::Tcl_ResetResult(interp);
    return std::ranges::any_of(host::elementsOf(entries),
                               [&](Tcl_Obj* entry) { return isEntryOf(entry, library); });
}

int infoLoaded(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (original(interp, words) != TCL_OK) {
        return TCL_ERROR;
    }
    const host::Ref answer(host::result(interp));
    const std::scoped_lock lock(librariesMutex);
    for (const OldLibrary& library : *oldLibraries) {
        if (library.name == library.hostName) {
            continue;
        }
        Tcl_Obj* const name = host::newString(library.name);
        const host::Ref owner(name);
        if (words.size() == 3) { // Given a prefix, it answers with just the file.
            if (host::text(answer) == library.hostName) {
                host::setResult(interp, name);
            }
            continue;
        }
        for (Tcl_Obj* entry : host::elementsOf(answer)) { // They are new, and so unshared.
            if (isEntryOf(entry, library)) {
                tcl9::Tcl_ListObjReplace(nullptr, entry, 0, 1, 1, &name);
            }
        }
    }
    return TCL_OK;
}

} // namespace

void findInfoLoaded(Tcl_Interp* interp) {
    *hostInfoLoaded = host::Original::builtIn(interp, infoLoadedName);
}

void hookInfoLoaded(Tcl_Interp* interp) {
    host::intercept<infoLoaded, hostInfoLoaded>(interp);
}

void rememberOldLibrary(const OldLibrary& library) {
    const std::scoped_lock lock(librariesMutex);
    std::erase_if(*oldLibraries, [&library](const OldLibrary& known) {
        return known.name == library.name && known.prefix == library.prefix;
    });
    oldLibraries->insert(oldLibraries->begin(), library);
}

std::optional<OldLibrary> findOldLibrary(Tcl_Interp* interp, std::string_view name,
                                         std::string_view prefix) {
    if (name.empty() && prefix.empty()) {
        return std::nullopt;
    }
    const std::string title = titleCase(prefix);
    const std::scoped_lock lock(librariesMutex);
    const auto found = std::ranges::find_if(*oldLibraries, [&](const OldLibrary& known) {
        return (name.empty() || known.name == name) &&
               (prefix.empty() || titleCase(known.prefix) == title) && isStillLoaded(interp, known);
    });
    return found != oldLibraries->end() ? std::optional(*found) : std::nullopt;
}

void Tcl_StaticPackage(Tcl_Interp* interp, const char* prefix, Tcl_PackageInitProc* init,
                       Tcl_PackageInitProc* safeInit) {
    rememberOldLibrary({"", "", prefix});
    tcl9::TclStaticLibrary(interp, prefix, keepingMessage(init), keepingMessage(safeInit));
}

int TclGetLoadedPackages(Tcl_Interp* interp, const char* target) {
    return target != nullptr ? host::invoke(interp, {"::tcl::info::loaded", target})
                             : host::invoke(interp, {"::tcl::info::loaded"});
}

} // namespace tclshim::loader
