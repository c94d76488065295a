/* An extension with the exports of Expect's that its recipe replaces, and the same private uses.
 * Each OTHER_ macro adds a use that the recipe must not accept. */
#include <tclInt.h>

struct Row {
    const char* name;
    Tcl_ObjCmdProc* objProc;
    Tcl_CmdProc* proc;
    void* data;
    int flags;
};

static int frameLevel(Tcl_Interp* interp) {
    return ((Interp*)interp)->varFramePtr->level;
}

static int traceCommand(void* data, Tcl_Interp* interp, int level, const char* text,
                        Tcl_Command token, int objc, Tcl_Obj* const objv[]) {
    (void)data, (void)text, (void)token, (void)objc, (void)objv;
    Tcl_SetObjResult(interp, Tcl_NewIntObj(level + frameLevel(interp)));
    return TCL_OK;
}

void Dbg_On(Tcl_Interp* interp, int isImmediate) {
#ifdef OTHER_FIELD_IN_REPLACED_CODE
    isImmediate += ((Interp*)interp)->cmdCount;
#endif
#ifdef OTHER_FUNCTION
    Tcl_SetObjResult(interp, Tcl_NewIntObj(traceCommand(NULL, interp, isImmediate, "", 0, 0, 0)));
#else
    Tcl_CreateObjTrace(interp, isImmediate, 0, traceCommand, NULL, NULL);
#endif
}

__attribute__((noinline)) void exp_create_commands(Tcl_Interp* interp, const struct Row* row) {
    Namespace* current = (Namespace*)Tcl_GetCurrentNamespace(interp);
    for (; row->name != NULL; ++row) {
        if (Tcl_FindHashEntry(&current->cmdTable, row->name) == NULL) {
            Tcl_CreateObjCommand(interp, row->name, row->objProc, row->data, NULL);
        }
    }
}

static int depthCommand(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data, (void)objc, (void)objv;
    int depth = ((Interp*)interp)->numLevels;
#if defined(OTHER_FIELD)
    depth += ((Interp*)interp)->cmdCount;
#elif defined(OTHER_PLACE)
    depth += frameLevel(interp);
#elif defined(OTHER_SLOT)
    depth += TclFindProc((Interp*)interp, "unknown") != NULL;
#endif
    Tcl_SetObjResult(interp, Tcl_NewIntObj(depth));
    return TCL_OK;
}

struct Row rows[] = {{"depth", depthCommand, NULL, NULL, 0}, {NULL, NULL, NULL, NULL, 0}};

int Expect_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {
        return TCL_ERROR;
    }
    exp_create_commands(interp, rows);
    return TCL_OK;
}
