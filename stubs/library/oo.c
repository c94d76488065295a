/* The function behind the macro Tcl_OOInitStubs, which gives the extension TclOO's stubs tables. */

#include <tclOO.h>

const TclOOStubs* tclOOStubsPtr;
const struct TclOOIntStubs* tclOOIntStubsPtr;

const char* TclOOInitializeStubs(Tcl_Interp* interp, const char* version) {
    const TclOOStubs* table = NULL;
    const char* actual = Tcl_PkgRequireEx(interp, "TclOO", version, 0, (void*)&table);
    if (actual != NULL && tclOOStubsPtr != table) {
        tclOOIntStubsPtr = table->hooks->tclOOIntStubs;
        tclOOStubsPtr = table;
    }
    return actual;
}
