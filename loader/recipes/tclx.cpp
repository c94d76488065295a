// The code of TclX's recipe.

#include "abi/private_fields.hpp"
#include "bridge/adapters.hpp"
#include "host/host.hpp"
#include "host/lists.hpp"
#include "loader/recipes/commands.hpp"
#include "loader/recipes/replacements.hpp"

namespace tclshim::loader::tclx {
namespace {

int& flagsOf(Tcl_Interp* interp) {
    return *reinterpret_cast<int*>(reinterpret_cast<std::byte*>(interp) + abi::interpFlags.in9);
}

constexpr const char* errorVariables[] = {"errorCode", "errorInfo"};

int disabledCommand(void* name, Tcl_Interp* interp, int, Tcl_Obj* const*) {
    return failDisabled(interp, "TclX", static_cast<const char*>(name));
}

void disable(Tcl_Interp* interp, const char* name) {
    bridge::Tcl_CreateObjCommand(interp, name, disabledCommand, const_cast<char*>(name), nullptr);
}

} // namespace

int createCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure, void* data,
                  Tcl_CmdDeleteProc* deleteProc, int flags) {
    for (const std::string& each : namesForCommand(interp, name, "tclx", flags)) {
        bridge::Tcl_CreateObjCommand(interp, each.c_str(), procedure, data, deleteProc);
    }
    return TCL_OK;
}

// The list holds the two variables, the result, and whether the error has been logged. The caller
// owns one reference to it, and never looks inside.
Tcl_Obj* saveError(Tcl_Interp* interp) {
    const int isLogged = flagsOf(interp) & abi::errorAlreadyLogged;
    const host::Ref result(tcl9::Tcl_DuplicateObj(bridge::Tcl_GetObjResult(interp)));
    const auto valueOf = [interp](const char* name) {
        Tcl_Obj* value = tcl9::Tcl_GetVar2Ex(interp, name, nullptr, TCL_GLOBAL_ONLY);
        return value != nullptr ? value : tcl9::Tcl_NewObj();
    };
    Tcl_Obj* saved = host::newList({{valueOf(errorVariables[0]), valueOf(errorVariables[1]),
                                     result.get(), tcl9::Tcl_NewWideIntObj(isLogged)}});
    host::retain(saved);
    return saved;
}

void restoreError(Tcl_Interp* interp, Tcl_Obj* saved) {
    const auto parts = host::elementsOf(saved);
    for (std::size_t i = 0; i < std::size(errorVariables); ++i) {
        tcl9::Tcl_SetVar2Ex(interp, errorVariables[i], nullptr, parts[i], TCL_GLOBAL_ONLY);
    }
    bridge::Tcl_SetObjResult(interp, parts[2]);
    flagsOf(interp) |= host::text(parts[3]) == "0" ? 0 : abi::errorAlreadyLogged;
    host::discard(saved);
}

void disableCmdtrace(Tcl_Interp* interp) {
    disable(interp, "cmdtrace");
}

void disableProfile(Tcl_Interp* interp) {
    disable(interp, "profile");
}

} // namespace tclshim::loader::tclx
