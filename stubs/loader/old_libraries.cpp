#include "stubs/loader/old_libraries.hpp"

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "stubs/loader/prefix.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

namespace tclshim::stubs {
namespace {

std::mutex librariesMutex;
auto& libraries = *new std::vector<OldLibrary>;

} // namespace

void rememberOldLibrary(const OldLibrary& library) {
    const std::scoped_lock lock(librariesMutex);
    std::erase_if(libraries, [&library](const OldLibrary& known) {
        return known.name == library.name && known.prefix == library.prefix;
    });
    libraries.insert(libraries.begin(), library);
}

std::optional<OldLibrary> findOldLibrary(std::string_view name, std::string_view prefix) {
    if (name.empty() && prefix.empty()) {
        return std::nullopt;
    }
    const std::string title = titleCase(prefix);
    const std::scoped_lock lock(librariesMutex);
    const auto found = std::ranges::find_if(libraries, [&](const OldLibrary& known) {
        return (name.empty() || known.name == name) &&
               (prefix.empty() || titleCase(known.prefix) == title);
    });
    return found != libraries.end() ? std::optional(*found) : std::nullopt;
}

void Tcl_StaticPackage(Tcl_Interp* interp, const char* prefix, Tcl_PackageInitProc* init,
                       Tcl_PackageInitProc* safeInit) {
    rememberOldLibrary({"", "", prefix});
    tcl9::TclStaticLibrary(interp, prefix, init, safeInit);
}

int TclGetLoadedPackages(Tcl_Interp* interp, const char* target) {
    return target != nullptr ? host::invoke(interp, {"::tcl::info::loaded", target})
                             : host::invoke(interp, {"::tcl::info::loaded"});
}

} // namespace tclshim::stubs
