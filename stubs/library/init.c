/* tclshim's Tcl_InitStubs. It loads the package tclshim, and points the extension at that package's
 * stubs tables instead of the host's. */

#include "host.h"

#include <string.h>

extern const struct TclIntStubs* tclIntStubsPtr;
extern const struct TclIntPlatStubs* tclIntPlatStubsPtr;

const Tclshim_Stubs* tclshimStubsPtr;

static const char* requirePackage(const TclStubs* host, Tcl_Interp* interp,
                                  const Tclshim_Stubs** table) {
    return host->tcl_PkgRequireEx(interp, "tclshim", TCLSHIM_VERSION, 0, (void*)table);
}

/* Finds tclshim's table when `interp` cannot load the package: a safe interpreter may not load one,
 * and a new child or thread may not find it. The tables belong to the whole process, so it is
 * enough to get them from an earlier load of this extension, or from a parent interpreter. */
static const Tclshim_Stubs* findElsewhere(const TclStubs* host, Tcl_Interp* interp) {
    const Tclshim_Stubs* table = tclshimStubsPtr;
    while (table == NULL && (interp = host->tcl_GetMaster(interp)) != NULL) {
        Tcl_InterpState state = host->tcl_SaveInterpState(interp, TCL_OK);
        requirePackage(host, interp, &table);
        host->tcl_RestoreInterpState(interp, state);
    }
    return table;
}

/* Whether the error in `interp` says that no suitable version of tclshim was found. If one was
 * found but could not start, its own message says why, and advice to install it would mislead. */
static int isPackageMissing(const TclStubs* host, Tcl_Interp* interp) {
    static const char notFound[] = "can't find package tclshim";
    static const char conflict[] = "version conflict for package \"tclshim\"";
    const char* message = host->tcl_GetStringFromObj(host->tcl_GetObjResult(interp), NULL);
    return strncmp(message, notFound, sizeof notFound - 1) == 0 ||
           strncmp(message, conflict, sizeof conflict - 1) == 0;
}

static const Tclshim_Stubs* findPackage(const TclStubs* host, Tcl_Interp* interp) {
    const int magicUtf32 = (int)0xFCA3B622;
    const Tclshim_Stubs* table = NULL;
    if (requirePackage(host, interp, &table) == NULL &&
        (table = findElsewhere(host, interp)) == NULL) {
        if (isPackageMissing(host, interp)) {
            host->tcl_AppendResult(interp,
                                   ": this extension was built with tclshim " TCLSHIM_VERSION
                                   " and needs it. Install it, or add its folder to TCLLIBPATH",
                                   (char*)NULL);
        }
        return NULL;
    }
    host->tcl_ResetResult(interp);
    if (table == NULL || table->magic != magicUtf32) {
        host->tcl_AppendResult(interp, "tclshim: the package of that name has no stubs table",
                               (char*)NULL);
        return NULL;
    }
    return table;
}

/* Checks the version of Tcl that the extension asks for. As in Tcl, an exact request for "8.6"
 * accepts any 8.6.x. */
static const char* requireVersion(Tcl_Interp* interp, const char* version, int exact) {
    const char* actual = Tcl_PkgRequire(interp, "Tcl", version, 0);
    if (actual == NULL || !exact || version == NULL || strcmp(version, TCL_VERSION) == 0) {
        return actual;
    }
    return Tcl_PkgRequire(interp, "Tcl", version, 1);
}

const char* Tcl_InitStubs(Tcl_Interp* interp, const char* version, int exact) {
    const TclStubs* host = hostTableOf(interp);
    const Tclshim_Stubs* package = host != NULL ? findPackage(host, interp) : NULL;
    if (package == NULL) {
        return NULL;
    }
    /* Slot 0 is Tclshim_Attach. The address of one of our variables tells it which binary is
     * calling. */
    const TclStubs* table = package->slot0(interp, (const void*)&tclshimStubsPtr);
    if (table == NULL) {
        return NULL;
    }
    /* Set the pointers only if they change, because another thread may already be reading them. */
    if (tclStubsPtr != table) {
        tclshimStubsPtr = package;
        tclPlatStubsPtr = table->hooks->tclPlatStubs;
        tclIntStubsPtr = table->hooks->tclIntStubs;
        tclIntPlatStubsPtr = table->hooks->tclIntPlatStubs;
        tclStubsPtr = table;
    }
    return requireVersion(interp, version, exact);
}
