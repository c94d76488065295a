/* A command that inspects the stubs tables themselves. */

#include "support.h"

typedef struct Table {
    int magic;
    const struct Table* const* hooks;
    void* slots[];
} Table;

/* emptySlots owner table count
 * Returns the numbers of the null slots among the first `count` of a table. `owner` is "extension"
 * for the table that this extension was given, or "host" for Tcl's own. */
COMMAND(emptySlots) {
    const Table* hostCore = ((const Table* const*)interp)[3];
    const Table* core = isWord(objv[1], "host") ? hostCore : (const Table*)tclStubsPtr;
    const TclStubs* stubs = (const TclStubs*)core; /* Slot 1 is the same in every Tcl. */
    const Table* table = core;
    if (isWord(objv[2], "internal") || isWord(objv[2], "platform")) {
        table = core->hooks[isWord(objv[2], "internal") ? 1 : 2];
    } else if (!isWord(objv[2], "public")) {
        const char* package = isWord(objv[2], "tommath") ? "tcl::tommath" : "TclOO";
        stubs->tcl_PkgRequireEx(interp, package, NULL, 0, (void*)&table);
        table = isWord(objv[2], "oo-internal") ? table->hooks[0] : table;
    }
    Tcl_ResetResult(interp);
    for (int number = 0; number < intOf(objv[3]); ++number) {
        if (table->slots[number] == NULL) {
            addInt(interp, number);
        }
    }
    return TCL_OK;
}

EXTENSION({"emptySlots", emptySlots})
