/* A Tcl_InitStubs that always fails, with advice. tclshim's tcl.h renames Tcl_InitStubs, so an
 * extension calls this one only if it was compiled without that header. Its Tcl_ObjType structs
 * would then be too short for Tcl 9. */

#include "host.h"

#undef Tcl_InitStubs

const char* Tcl_InitStubs(Tcl_Interp* interp, const char* version, int exact) {
    const TclStubs* host = hostTableOf(interp);
    (void)version;
    (void)exact;
    if (host != NULL) {
        host->tcl_AppendResult(interp,
                               "tclshim: this extension has tclshim's stub library but was "
                               "compiled with Tcl's own tcl.h. Put tclshim's include folder first",
                               (char*)NULL);
    }
    return NULL;
}
