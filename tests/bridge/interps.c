/* Commands that test interpreters, static packages and the loading of libraries. */

#include "support.h"

static int initialiseStatic(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.5", 0) == NULL) {
        return TCL_ERROR;
    }
    interp->resultDontUse = Tcl_IsSafe(interp) ? "safe" : "trusted";
    return Tcl_SetVar(interp, "initialised", interp->resultDontUse, 0) ? TCL_OK : TCL_ERROR;
}

COMMAND(registerStatic) {
    tclStubsPtr->tcl_StaticPackage(NULL, "Builtin", initialiseStatic, initialiseStatic);
    return TCL_OK;
}

/* inNewInterp script ?child?
 * Creates an interpreter, which is a safe child if `child` names one. Calls an init function in it
 * directly, and then runs the script there. */
COMMAND(inNewInterp) {
    Tcl_Interp* made =
        objc > 2 ? Tcl_CreateSlave(interp, Tcl_GetString(objv[2]), 1) : Tcl_CreateInterp();
    if (made == NULL) {
        return TCL_ERROR;
    }
    const int code = initialiseStatic(made) || Tcl_Eval(made, Tcl_GetString(objv[1]));
    Tcl_TransferResult(made, code, interp);
    Tcl_DeleteInterp(made);
    return code;
}

/* printInRelative way name
 * Writes to interp->result of a child, of that child's parent or of an alias's target, and
 * transfers that result to this interpreter. */
COMMAND(printInRelative) {
    const char* name = Tcl_GetString(objv[2]);
    Tcl_Interp* relative = NULL;
    if (isWord(objv[1], "target")) {
        Tcl_GetAliasObj(interp, name, &relative, NULL, NULL, NULL);
    } else {
        relative = Tcl_GetSlave(interp, name);
    }
    if (isWord(objv[1], "parent")) {
        relative = Tcl_GetMaster(relative);
    }
    snprintf(relative->resultDontUse, TCL_RESULT_SIZE, "from %s", name);
    interp->resultDontUse = "replaced";
    Tcl_TransferResult(relative, TCL_OK, interp);
    return TCL_OK;
}

/* loadFile slot path symbol
 * Loads the file with Tcl_LoadFile if `slot` is "new", and otherwise with Tcl_FSLoadFile. Then
 * calls the symbol as an init function in a new interpreter. */
COMMAND(loadFile) {
    const char* const symbols[] = {Tcl_GetString(objv[3]), NULL};
    Tcl_PackageInitProc* init = NULL;
    Tcl_PackageInitProc* none = NULL;
    Tcl_LoadHandle handle = NULL;
    Tcl_FSUnloadFileProc* unload = NULL;
    const int code =
        isWord(objv[1], "new")
            ? Tcl_LoadFile(interp, objv[2], symbols, 0, (void*)&init, &handle)
            : Tcl_FSLoadFile(interp, objv[2], symbols[0], NULL, &init, &none, &handle, &unload);
    if (code != TCL_OK) {
        return code;
    }
    Tcl_Interp* made = Tcl_CreateInterp();
    addInt(interp, Tcl_FindSymbol(interp, handle, symbols[0]) == (void*)init);
    addInt(interp, init(made));
    addInt(interp, Tcl_Eval(made, "call Tcl_NewIntObj 7"));
    addText(interp, Tcl_GetStringResult(made));
    Tcl_DeleteInterp(made);
    return TCL_OK;
}

static void fetchOwnData(ClientData data, Tcl_Interp* interp) {
    addInt(interp, Tcl_GetAssocData(interp, "own", NULL) == data);
}

/* Returns whether associated data can be fetched while it is being deleted, and afterwards. */
COMMAND(deleteOwnData) {
    Tcl_SetAssocData(interp, "own", fetchOwnData, interp);
    Tcl_DeleteAssocData(interp, "own");
    fetchOwnData(interp, interp);
    return TCL_OK;
}

EXTENSION({"registerStatic", registerStatic}, {"inNewInterp", inNewInterp},
          {"printInRelative", printInRelative}, {"loadFile", loadFile},
          {"deleteOwnData", deleteOwnData})
