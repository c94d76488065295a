/* Takes Tk's stubs table as Tk_InitStubs(interp, "8.6-", 0) does. Tk 8.6 meets that requirement
 * too, though its table and structs are not Tk 9's. */

#include <tcl.h>

static const void* tkTable;

DLLEXPORT int Tkuser_Init(Tcl_Interp* interp) {
    const int isReady = Tcl_InitStubs(interp, "8.6-", 0) != NULL &&
                        Tcl_PkgRequireEx(interp, "Tk", "8.6-", 0, (void*)&tkTable) != NULL;
    Tcl_ResetResult(interp);
    return isReady ? TCL_OK : TCL_ERROR;
}
