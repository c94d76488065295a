/* Finds the host's own stubs table in an interpreter, for use before the extension has a table. */
#ifndef TCLSHIM_LIBRARY_HOST_H
#define TCLSHIM_LIBRARY_HOST_H

#include <tcl.h>

/* Returns the host's stubs table, or null with a message in the interpreter's result. Tcl 9's table
 * is returned with 8.6's type too, so call only the functions that have the same slot and prototype
 * in both. */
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
