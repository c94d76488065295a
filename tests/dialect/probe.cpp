// An extension that is built once for each Tcl. It says which build it is, and its init function
// does what the global variables whose names start with `init` ask.

#include <tcl.h>

namespace {

#if TCL_MAJOR_VERSION < 9
using Tcl_Size = int;
#endif

/// Calls each command's procedure with client data that is not the command's own, as NSF does, and
/// appends its result to the variable `results`.
int callDirectly(Tcl_Interp* interp, Tcl_Obj* commands) {
    Tcl_Obj* command = nullptr;
    for (int i = 0; Tcl_ListObjIndex(interp, commands, i, &command) == TCL_OK && command; ++i) {
        Tcl_Size count = 0;
        Tcl_Obj** words = nullptr;
        Tcl_CmdInfo info;
        if (Tcl_ListObjGetElements(interp, command, &count, &words) != TCL_OK ||
            Tcl_GetCommandInfo(interp, Tcl_GetString(words[0]), &info) == 0) {
            return TCL_ERROR;
        }
        Tcl_ResetResult(interp);
        // In Tcl 9.1 this procedure only leads to another, and needs its own client data.
        void* data = info.objClientData != nullptr ? info.objClientData : &info;
        const int code = info.objProc(data, interp, static_cast<int>(count), words);
        if (code != TCL_OK) {
            return code;
        }
        Tcl_SetVar2Ex(interp, "results", nullptr, Tcl_GetObjResult(interp),
                      TCL_GLOBAL_ONLY | TCL_APPEND_VALUE | TCL_LIST_ELEMENT);
    }
    return TCL_OK;
}

/// Evaluates scripts of the binary's own, in three ways, and gives the list of their results.
int asks(void*, Tcl_Interp* interp, int, Tcl_Obj* const*) {
    Tcl_Obj* results = Tcl_NewObj();
    const auto keep = [&](int) {
        Tcl_ListObjAppendElement(nullptr, results, Tcl_GetObjResult(interp));
    };
    keep(Tcl_EvalEx(interp, "expr {010}", -1, 0));
    keep(Tcl_EvalObjEx(interp, Tcl_NewStringObj("if 1 {expr {011 - 1}}", -1), 0));
    keep(Tcl_EvalObjEx(interp, Tcl_ObjPrintf("format %%d 0%d", 10), 0));
    Tcl_SetObjResult(interp, results);
    return TCL_OK;
}

/// Evaluates its caller's script.
int runs(void*, Tcl_Interp* interp, int, Tcl_Obj* const* words) {
    return Tcl_EvalEx(interp, Tcl_GetString(words[1]), -1, 0);
}

} // namespace

extern "C" [[gnu::visibility("default")]] int Probe_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == nullptr) {
        return TCL_ERROR;
    }
    Tcl_SetVar(interp, "build", TCL_VERSION, TCL_GLOBAL_ONLY);
    Tcl_CreateObjCommand(interp, "probeAsks", asks, nullptr, nullptr);
    Tcl_CreateObjCommand(interp, "probeRuns", runs, nullptr, nullptr);
    if (const char* package = Tcl_GetVar(interp, "initRequires", TCL_GLOBAL_ONLY)) {
        return Tcl_PkgRequire(interp, package, "1", 0) != nullptr ? TCL_OK : TCL_ERROR;
    }
    if (const char* package = Tcl_GetVar(interp, "initProvides", TCL_GLOBAL_ONLY)) {
        return Tcl_PkgProvide(interp, package, "1.0");
    }
    if (Tcl_Obj* commands = Tcl_GetVar2Ex(interp, "initCalls", nullptr, TCL_GLOBAL_ONLY)) {
        return callDirectly(interp, commands);
    }
    if (const char* file = Tcl_GetVar(interp, "initFile", TCL_GLOBAL_ONLY)) {
        return Tcl_EvalFile(interp, file);
    }
    const char* script = Tcl_GetVar(interp, "initScript", TCL_GLOBAL_ONLY);
    return script != nullptr ? Tcl_EvalEx(interp, script, -1, TCL_EVAL_GLOBAL) : TCL_OK;
}
