// An extension that is built once for each Tcl. It says which build it is, and its init function
// does what the global variables whose names start with `init` ask.

#include <tcl.h>

extern "C" [[gnu::visibility("default")]] int Probe_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == nullptr) {
        return TCL_ERROR;
    }
    Tcl_SetVar(interp, "build", TCL_VERSION, TCL_GLOBAL_ONLY);
    if (const char* package = Tcl_GetVar(interp, "initRequires", TCL_GLOBAL_ONLY)) {
        return Tcl_PkgRequire(interp, package, "1", 0) != nullptr ? TCL_OK : TCL_ERROR;
    }
    if (const char* package = Tcl_GetVar(interp, "initProvides", TCL_GLOBAL_ONLY)) {
        return Tcl_PkgProvide(interp, package, "1.0");
    }
    if (const char* file = Tcl_GetVar(interp, "initFile", TCL_GLOBAL_ONLY)) {
        return Tcl_EvalFile(interp, file);
    }
    const char* script = Tcl_GetVar(interp, "initScript", TCL_GLOBAL_ONLY);
    return script != nullptr ? Tcl_EvalEx(interp, script, -1, TCL_EVAL_GLOBAL) : TCL_OK;
}
