#include "host/commands.hpp"

#include "host/host.hpp"
#include "host/lists.hpp"

#include <stdexcept>
#include <string>

#include <dlfcn.h>

namespace tclshim::host {
namespace {

/// Whether the address is in the same library or program as the host's stubs table.
bool isInHost(const void* address) {
    Dl_info file{};
    Dl_info hostFile{};
    return dladdr(address, &file) != 0 && dladdr(state.table, &hostFile) != 0 &&
           file.dli_fbase == hostFile.dli_fbase;
}

void replaceElsewhere(Tcl_Interp* interp, const char* name, host::Procedure original,
                      host::Interceptor replacement) {
    constexpr const char* exposed = "tclshim exposed";
    if (tcl9::Tcl_ExposeCommand(interp, name, exposed) == TCL_OK) {
        host::intercept(interp, (std::string("::") + exposed).c_str(), replacement, original);
        tcl9::Tcl_HideCommand(interp, exposed, name);
    } else if (host::invoke(interp, {"::tcl::info::commands", "::*"}) == TCL_OK) {
        const host::Ref names(host::result(interp));
        for (Tcl_Obj* other : elementsOf(names)) {
            host::intercept(interp, host::text(other).data(), replacement, original);
        }
    }
}

} // namespace

host::Procedure findHostCommand(Tcl_Interp* interp, const char* name) {
    auto procedure = host::Procedure::of(interp, (std::string("::") + name).c_str());
    if (!isInHost(procedure.address())) {
        Tcl_Interp* untouched = common::Tcl_CreateInterp();
        procedure = host::Procedure::of(untouched, name);
        host::Tcl_DeleteInterp(untouched);
    }
    if (!procedure) {
        throw std::runtime_error("its \"" + std::string(name) +
                                 "\" is not the plain C command that tclshim expects");
    }
    return procedure;
}

void replaceHostCommand(Tcl_Interp* interp, const char* name, host::Procedure original,
                        host::Interceptor replacement) {
    if (!host::intercept(interp, (std::string("::") + name).c_str(), replacement, original)) {
        Tcl_InterpState saved = common::Tcl_SaveInterpState(interp, TCL_OK);
        replaceElsewhere(interp, name, original, replacement);
        host::Tcl_RestoreInterpState(interp, saved);
    }
}

} // namespace tclshim::host
