/* A stub library in the manner of Tcl 8.4's, as some extensions carry: its symbols are public, and
 * it reports failure through interp->result. */

#define USE_INTERP_RESULT
#include <tcl.h>

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

typedef struct {
    Tcl_Interp visible;
    const TclStubs* table;
} InterpStart;

const TclStubs* tclStubsPtr;

const char* Tcl_InitStubs(Tcl_Interp* interp, const char* version, int exact) {
    void* table = NULL;
    const char* found = NULL;
    tclStubsPtr = ((InterpStart*)interp)->table;
    if (tclStubsPtr == NULL || tclStubsPtr->magic != TCL_STUB_MAGIC) {
        interp->result = (char*)"no stubs here";
        interp->freeProc = TCL_STATIC;
        return NULL;
    }
    found = Tcl_PkgRequireEx(interp, "Tcl", version, exact, &table);
    tclStubsPtr = table;
    return found;
}
