#include "package/modules.hpp"

#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "dialect/quirks.hpp"
#include "host/built_ins.hpp"
#include "host/lists.hpp"
#include "package/contents.hpp"
#include "package/folders.hpp"
#include "package/index_reader.hpp"

#include <cstdlib>

namespace tclshim::package {
namespace {

constexpr std::string_view minorVersions = "6543210";

std::vector<std::string> modulePathOf(Tcl_Interp* interp) {
    std::vector<std::string> folders;
    for (Tcl_Obj* folder : host::elementsOf(host::peekVariable(interp, modulePathVariable))) {
        folders.emplace_back(host::text(folder));
    }
    return folders;
}

std::string commandOf(std::initializer_list<std::string_view> words) {
    std::vector<Tcl_Obj*> values;
    for (const std::string_view word : words) {
        values.push_back(host::newString(word));
    }
    return std::string(host::text(host::Ref(host::newList(values))));
}

/// The folders in variables such as TCL8_6_TM_PATH, in the order in which 8.6 adds them.
std::vector<std::string> foldersFromEnvironment() {
    std::vector<std::string> folders;
    for (const char minor : minorVersions) {
        for (const char* start : {"TCL8.", "TCL8_"}) {
            const char* value = std::getenv((start + (minor + std::string("_TM_PATH"))).c_str());
            const std::string list = fromSystemEncoding(value != nullptr ? value : "");
            for (std::size_t at = 0; at < list.size(); at += folders.back().size() + 1) {
                folders.push_back(list.substr(at, list.find(':', at) - at));
            }
        }
    }
    return folders;
}

} // namespace

Offers modulesIn(const Wanted& wanted, const std::string& folder, Offer::Kind kind) {
    std::string stem = folder + '/' + wanted.name + '-';
    for (std::size_t at = folder.size(); (at = stem.find("::", at)) != std::string::npos;) {
        stem.replace(at, 2, "/");
    }
    const std::string start = stem.substr(stem.rfind('/') + 1);
    constexpr std::string_view end = ".tm";
    Offers offers;
    for (const Entry& entry : entriesOf(Path::of(dialect::parentOf(stem)))) {
        if (!entry.name.starts_with(start) || !entry.name.ends_with(end)) {
            continue;
        }
        const std::string version =
            entry.name.substr(start.size(), entry.name.size() - start.size() - end.size());
        if (wanted.isMetBy(version)) {
            offers.push_back({.version = version,
                              .script = commandOf({"package", "provide", wanted.name, version}) +
                                        ';' + commandOf({"source", entry.path.name}),
                              .kind = kind,
                              .file = entry.path.name});
        }
    }
    return offers;
}

Offers tcl9Modules(const Wanted& wanted) {
    Offers offers;
    for (const std::string& folder : modulePathOf(wanted.interp)) {
        const Offers found = modulesIn(wanted, folder, Offer::Kind::native);
        offers.insert(offers.end(), found.begin(), found.end());
    }
    return offers;
}

Offers tcl86Modules(const Wanted& wanted) {
    Offers offers;
    const auto addFolder = [&](const std::string& folder, std::string_view quirk) {
        for (Offer& offer : modulesIn(wanted, folder, Offer::Kind::old)) {
            offer.quirk = quirk;
            offers.push_back(std::move(offer));
        }
    };
    const auto addRoot = [&](const std::string& root, std::string_view quirk) {
        if (dialect::exists(root)) {
            for (const char minor : minorVersions) {
                addFolder(root + "/8." + minor, quirk);
            }
            addFolder(root + "/site-tcl", quirk);
        }
    };
    for (const dialect::Quirk& quirk : dialect::quirksOfKind(wanted.interp, "modules")) {
        addRoot(quirk.subject, host::text(quirk.row));
    }
    // Where Tcl 9 has a root for its modules, 8.6 would have one beside it.
    const std::vector<std::string> path = modulePathOf(wanted.interp);
    for (std::size_t at = path.size(); at-- > 0;) {
        if (path[at].ends_with("/tcl9/site-tcl")) {
            addRoot(dialect::parentOf(dialect::parentOf(path[at])) + "/tcl8", "");
        }
    }
    for (const std::string& folder : foldersFromEnvironment()) {
        if (!folder.empty()) {
            addFolder(folder, "");
        }
    }
    // An old program adds its own folders to the module path.
    for (const std::string& folder : path) {
        if (dialect::Provenance::of(wanted.interp)->isAllOld() && !isOnlyForTcl9(folder)) {
            addFolder(folder, "");
        }
    }
    return offers;
}

} // namespace tclshim::package
