#include "stubs/loader/host_commands.hpp"

#include "abi/host.hpp"
#include "stubs/lists.hpp"
#include "stubs/loader/image.hpp"

#include <string>

namespace tclshim::stubs {
namespace {

/// A command's procedure, if it is written in C and has no client data, as Tcl's own are.
Tcl_ObjCmdProc* plainProcedureOf(Tcl_Interp* interp, const char* name) {
    const auto procedureIn = [&](auto getInfo, auto info) {
        return getInfo(interp, name, &info) && info.objClientData == nullptr ? info.objProc
                                                                             : nullptr;
    };
    return host::isTcl9() ? procedureIn(tcl9::Tcl_GetCommandInfo, tcl9::Tcl_CmdInfo{})
                          : procedureIn(tcl86::Tcl_GetCommandInfo, Tcl_CmdInfo{});
}

/// Whether `name` now has the replacement.
bool replace(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* original,
             Tcl_ObjCmdProc* replacement) {
    tcl9::Tcl_CmdInfo info{};
    if (tcl9::Tcl_GetCommandInfo(interp, name, &info) && info.objProc == original) {
        info.objProc = replacement;
        tcl9::Tcl_SetCommandInfo(interp, name, &info);
    }
    return info.objProc == replacement;
}

void replaceElsewhere(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* original,
                      Tcl_ObjCmdProc* replacement) {
    constexpr const char* exposed = "tclshim exposed";
    if (tcl9::Tcl_ExposeCommand(interp, name, exposed) == TCL_OK) {
        replace(interp, (std::string("::") + exposed).c_str(), original, replacement);
        tcl9::Tcl_HideCommand(interp, exposed, name);
    } else if (host::invoke(interp, {"::tcl::info::commands", "::*"}) == TCL_OK) {
        const host::Ref names(host::result(interp));
        for (Tcl_Obj* other : elementsOf(names)) {
            replace(interp, host::text(other).data(), original, replacement);
        }
    }
}

} // namespace

Tcl_ObjCmdProc* findHostCommand(Tcl_Interp* interp, const char* name) {
    Tcl_ObjCmdProc* procedure = plainProcedureOf(interp, (std::string("::") + name).c_str());
    if (Image::fileAt(reinterpret_cast<void*>(procedure)) != Image::fileAt(host::state.table)) {
        Tcl_Interp* untouched = tcl86::Tcl_CreateInterp(); // The same slot in Tcl 9.
        procedure = plainProcedureOf(untouched, name);
        host::Tcl_DeleteInterp(untouched);
    }
    return procedure;
}

void replaceHostCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* original,
                        Tcl_ObjCmdProc* replacement) {
    if (!replace(interp, (std::string("::") + name).c_str(), original, replacement)) {
        Tcl_InterpState state = tcl86::Tcl_SaveInterpState(interp, TCL_OK);
        replaceElsewhere(interp, name, original, replacement);
        host::Tcl_RestoreInterpState(interp, state);
    }
}

} // namespace tclshim::stubs
