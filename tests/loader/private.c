/* An extension that needs one of Tcl's private structs. It says so if any of it runs. */

#include <tclInt.h>

#include <stdio.h>

__attribute__((constructor)) static void announce(void) {
    puts("ran");
}

DLLEXPORT int Private_Init(Tcl_Interp* interp) {
    CallFrame* frame = NULL;
    if (Tcl_InitStubs(interp, "8.5", 0) == NULL) {
        return TCL_ERROR;
    }
    return TclGetFrame(interp, "#0", &frame) < 0 ? TCL_ERROR : TCL_OK;
}
