/* A private stub library in the manner of Tcl 8.4's and of critcl's: it takes the interpreter's
 * table, and lets Tcl overwrite the variable. */

#include <tcl.h>

#define HIDDEN __attribute__((visibility("hidden")))

typedef struct {
    const char* result;
    Tcl_FreeProc* freeProc;
    int errorLine;
    const TclStubs* table;
} InterpStart;

HIDDEN const TclStubs* tclStubsPtr;

static const TclStubs* tableOf(InterpStart* interp) {
    if (interp->table != NULL && interp->table->magic == TCL_STUB_MAGIC) {
        return interp->table;
    }
    interp->result = "no stubs";
    return NULL;
}

HIDDEN const char* Tcl_InitStubs(Tcl_Interp* interp, const char* version, int exact) {
    tclStubsPtr = tableOf((InterpStart*)interp);
    return tclStubsPtr ? Tcl_PkgRequireEx(interp, "Tcl", version, exact, &tclStubsPtr) : NULL;
}
