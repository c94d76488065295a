#include "loader/recipes/commands.hpp"

#include "host/host.hpp"

namespace tclshim::loader {

std::vector<std::string> namesForCommand(Tcl_Interp* interp, const char* name,
                                         std::string_view prefix, int flags) {
    constexpr int withoutPrefix = 1;
    constexpr int redefines = 2;
    const auto isIn = [&](int scope) {
        return tcl9::Tcl_FindCommand(interp, name, nullptr, scope) != nullptr;
    };
    std::vector<std::string> names;
    if ((flags & redefines) != 0 || !(isIn(TCL_GLOBAL_ONLY) || isIn(TCL_NAMESPACE_ONLY))) {
        names.emplace_back(name);
    }
    if ((flags & withoutPrefix) == 0 && !std::string_view(name).starts_with(prefix)) {
        names.push_back(std::string(prefix) + '_' + name);
    }
    return names;
}

int failDisabled(Tcl_Interp* interp, std::string_view package, std::string_view command) {
    return host::fail(interp,
                      "tclshim: " + std::string(package) + "'s command \"" + std::string(command) +
                          "\" is disabled in Tcl 9, because it walks Tcl 8.6's private call "
                          "frames. Use Tcl 8.6 for it",
                      {"TCLSHIM", "DISABLED", package, command});
}

} // namespace tclshim::loader
