/* Calls a known set of Tcl's functions, in the ways that compilers disguise. */

#include <tcl.h>

/* Calls through this look like calls through a stubs table, and must not be counted. */
typedef struct {
    int magic;
    const void* hooks;
    int (*slots[80])(int);
} Decoy;
const Decoy* decoy;

/* A function that is only ever called through a variable. */
static void (*release)(void*);

static int setNumber(Tcl_Interp* interp, double number) {
    Tcl_SetObjResult(interp, Tcl_NewDoubleObj(number));
    return TCL_OK;
}

static int chooseOne(int choice, char* text) {
    return (int)(choice ? Tcl_UtfToUpper(text) : Tcl_UtfToLower(text));
}

static int chooseAmongMany(int choice, Tcl_Channel channel) {
    switch (choice) {
    case 10:
        return Tcl_Eof(channel);
    case 11:
        return Tcl_Flush(channel);
    case 12:
        return Tcl_InputBlocked(channel);
    case 13:
        return Tcl_InputBuffered(channel);
    case 14:
        return Tcl_OutputBuffered(channel);
    case 15:
        return Tcl_GetChannelMode(channel);
    default:
        return decoy->slots[77](choice);
    }
}

static int repeat(Tcl_Interp* interp, int count, Tcl_Obj* const values[]) {
    Tcl_Obj* list = Tcl_NewListObj(0, NULL);
    for (int i = 0; i < count; ++i) {
        switch (decoy->slots[40](i)) {
        case 0:
            Tcl_ListObjAppendElement(interp, list, values[i]);
            break;
        case 1:
            Tcl_ListObjAppendList(interp, list, Tcl_DuplicateObj(values[i]));
            break;
        case 2:
            Tcl_AppendResult(interp, "a", "b", "c", "d", "e", "f", "g", (char*)NULL);
            break;
        case 3:
            Tcl_Panic("%d", i);
            break;
        case 4:
            Tcl_Sleep(i);
            break;
        case 5:
            release(values[i]);
            break;
        default:
            Tcl_ResetResult(interp);
        }
    }
    return Tcl_EvalObjEx(interp, list, 0);
}

static int command(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const values[]) {
    int choice = 0;
    if (count < 2 || Tcl_GetIntFromObj(interp, values[1], &choice) != TCL_OK) {
        Tcl_WrongNumArgs(interp, 1, values, "choice");
        return TCL_ERROR;
    }
    if (choice < 0) {
        return setNumber(interp, (double)Tcl_GetCharLength(values[0]));
    }
    if (choice < 2) {
        return chooseOne(choice, data);
    }
    return choice < 100 ? chooseAmongMany(choice, data) : repeat(interp, count, values);
}

int Calls_Init(Tcl_Interp* interp) {
#ifdef USE_TCL_STUBS
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == NULL) {
        return TCL_ERROR;
    }
#endif
    release = Tcl_Release;
    Tcl_CreateObjCommand(interp, "calls", command, NULL, NULL);
    Tcl_SetObjResult(interp, Tcl_NewStringObj("ready", -1));
    return TCL_OK;
}

int Calls_SafeInit(Tcl_Interp* interp) {
    return Calls_Init(interp);
}
