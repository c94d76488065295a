#include "stubs/loader/host_commands.hpp"

#include "abi/host.hpp"
#include "stubs/lists.hpp"
#include "stubs/loader/image.hpp"

#include <stdexcept>
#include <string>

namespace tclshim::stubs {
namespace {

void replaceElsewhere(Tcl_Interp* interp, const char* name, bridge::Procedure original,
                      bridge::Interceptor replacement) {
    constexpr const char* exposed = "tclshim exposed";
    if (tcl9::Tcl_ExposeCommand(interp, name, exposed) == TCL_OK) {
        bridge::intercept(interp, (std::string("::") + exposed).c_str(), replacement, original);
        tcl9::Tcl_HideCommand(interp, exposed, name);
    } else if (host::invoke(interp, {"::tcl::info::commands", "::*"}) == TCL_OK) {
        const host::Ref names(host::result(interp));
        for (Tcl_Obj* other : elementsOf(names)) {
            bridge::intercept(interp, host::text(other).data(), replacement, original);
        }
    }
}

} // namespace

bridge::Procedure findHostCommand(Tcl_Interp* interp, const char* name) {
    auto procedure = bridge::Procedure::of(interp, (std::string("::") + name).c_str());
    if (Image::fileAt(procedure.address()) != Image::fileAt(host::state.table)) {
        Tcl_Interp* untouched = tcl86::Tcl_CreateInterp(); // The same slot in Tcl 9.
        procedure = bridge::Procedure::of(untouched, name);
        host::Tcl_DeleteInterp(untouched);
    }
    if (!procedure) {
        throw std::runtime_error("its \"" + std::string(name) +
                                 "\" is not the plain C command that tclshim expects");
    }
    return procedure;
}

void replaceHostCommand(Tcl_Interp* interp, const char* name, bridge::Procedure original,
                        bridge::Interceptor replacement) {
    if (!bridge::intercept(interp, (std::string("::") + name).c_str(), replacement, original)) {
        Tcl_InterpState state = tcl86::Tcl_SaveInterpState(interp, TCL_OK);
        replaceElsewhere(interp, name, original, replacement);
        host::Tcl_RestoreInterpState(interp, state);
    }
}

} // namespace tclshim::stubs
