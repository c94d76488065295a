/* The interpreter, before the extension has a table. */
#ifndef TCLSHIM_LIBRARY_HOST_H
#define TCLSHIM_LIBRARY_HOST_H

#include <tcl.h>

/* The host's table, or null with a message in the interpreter. Tcl 9's is returned under 8.6's
 * type, so call only functions that have the same slot and prototype in both. */
static inline const TclStubs* hostTableOf(Tcl_Interp* interp) {
    const int magic9 = (int)0xFCA3BAD3;
    struct {
        const char* result;
        Tcl_FreeProc* freeProc;
        int errorLine;
        const TclStubs* table;
    }* const start = (void*)interp;

    if (start->table != NULL &&
        (start->table->magic == TCL_STUB_MAGIC || start->table->magic == magic9)) {
        return start->table;
    }
    start->result = "tclshim: this interpreter is neither Tcl 8.6 nor Tcl 9";
    start->freeProc = TCL_STATIC;
    return NULL;
}

#endif
