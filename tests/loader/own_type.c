/* An extension with a Tcl_ObjType, "half", that has junk where Tcl 9 looks for more of the struct.
 * PLACE chooses where the struct lives. */

#include <tcl.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void copyHalf(Tcl_Obj* source, Tcl_Obj* copy);
static void updateHalfString(Tcl_Obj* value);
static int parseHalf(Tcl_Interp* interp, Tcl_Obj* value);

#define HALF_TYPE                                                                                  \
    { "half", NULL, copyHalf, updateHalfString, parseHalf }
#define JUNK                                                                                       \
    { -1, -1, -1, -1, -1, -1, -1, -1, -1 }

typedef struct {
    Tcl_ObjType type;
    long junk[9];
} Padded;

#if defined(PLACE_constant)
static const Padded padded = {HALF_TYPE, JUNK};
#define halfType (&padded.type)
#elif defined(PLACE_exported)
DLLEXPORT Padded padded = {HALF_TYPE, JUNK};
#define halfType (&padded.type)
#elif defined(PLACE_filled)
static Padded padded;
#define halfType (&padded.type)
#elif defined(PLACE_array)
static const Tcl_ObjType types[] = {HALF_TYPE, HALF_TYPE, HALF_TYPE, HALF_TYPE};
static volatile int chosen = 1;
#define halfType (&types[chosen])
#elif defined(PLACE_heap)
static Padded* made;
#define halfType (&made->type)
#endif

static void becomeHalf(Tcl_Obj* value, long number) {
    if (value->typePtr != NULL && value->typePtr->freeIntRepProc != NULL) {
        value->typePtr->freeIntRepProc(value);
    }
    value->internalRep.longValue = number;
    value->typePtr = halfType;
}

static void copyHalf(Tcl_Obj* source, Tcl_Obj* copy) {
    copy->internalRep = source->internalRep;
    copy->typePtr = halfType;
}

static void updateHalfString(Tcl_Obj* value) {
    enum { size = 32 };
    value->bytes = ckalloc(size);
    value->length = snprintf(value->bytes, size, "%ld", value->internalRep.longValue);
}

/* From an integer with no string representation, so Tcl 9 has never set its length. */
static int parseHalf(Tcl_Interp* interp, Tcl_Obj* value) {
    long number = 0;
    if (Tcl_GetLongFromObj(interp, value, &number) != TCL_OK) {
        return TCL_ERROR;
    }
    becomeHalf(value, number);
    return TCL_OK;
}

static Tcl_Obj* newHalf(void) {
    Tcl_Obj* value = Tcl_NewObj();
    Tcl_InvalidateStringRep(value);
    becomeHalf(value, 21);
    return value;
}

static void convertVariable(ClientData interp) {
    parseHalf(interp, Tcl_GetVar2Ex(interp, "converted", NULL, TCL_GLOBAL_ONLY));
}

static char* convertOnWrite(ClientData data, Tcl_Interp* interp, const char* name,
                            const char* element, int flags) {
    (void)data;
    (void)flags;
    parseHalf(interp, Tcl_GetVar2Ex(interp, name, element, 0));
    return NULL;
}

/* Whether a Tcl_Obj still shows this Tcl_ObjType after Tcl has taken it, and after a script. */
static int isKnownThroughout(Tcl_Interp* interp) {
    Tcl_Obj* value = newHalf();
    Tcl_Obj* list = Tcl_SetVar2Ex(interp, "made", NULL, Tcl_NewObj(), 0);
    Tcl_ListObjAppendElement(interp, list, value); /* Panics if the list looks shared. */
    const int wasKnown = value->typePtr == halfType;
    Tcl_EvalEx(interp, "half new", -1, 0);
    return wasKnown && value->typePtr == halfType && Tcl_GetObjResult(interp)->typePtr == halfType;
}

/* The ways in which a Tcl_Obj is converted other than as a command's argument. */
static int sidewaysCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    static Tcl_Obj* kept;
    const char* verb = Tcl_GetString(objv[1]);
    Tcl_Obj* value = objv[objc - 1];
    (void)data;
    if (strcmp(verb, "timer") == 0) {
        Tcl_CreateTimerHandler(0, convertVariable, interp);
    } else if (strcmp(verb, "trace") == 0) {
        Tcl_TraceVar(interp, Tcl_GetString(value), TCL_TRACE_WRITES, convertOnWrite, NULL);
    } else if (strcmp(verb, "keep") == 0) {
        Tcl_IncrRefCount(kept = value);
    } else if (strcmp(verb, "kept") == 0) {
        parseHalf(interp, kept);
    } else if (strcmp(verb, "fire") == 0) {
        parseHalf(interp, value);
        Tcl_SetVar(interp, "fired", "", TCL_GLOBAL_ONLY);
    } else if (strcmp(verb, "drain") == 0) {
        parseHalf(interp, value);
        while (Tcl_DoOneEvent(TCL_DONT_WAIT)) {
        }
    } else {
        Tcl_SetObjResult(interp, Tcl_NewBooleanObj(isKnownThroughout(interp)));
    }
    return TCL_OK;
}

static int command(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    const char* verb = Tcl_GetString(objv[1]);
    Tcl_Obj* value = objv[objc - 1];
    (void)data;
    if (strcmp(verb, "new") == 0) {
        Tcl_SetObjResult(interp, newHalf());
    } else if (strcmp(verb, "list") == 0) {
        Tcl_Obj* element = newHalf();
        Tcl_SetObjResult(interp, Tcl_NewListObj(1, &element));
    } else if (strcmp(verb, "set") == 0) {
        Tcl_ObjSetVar2(interp, value, NULL, newHalf(), 0);
    } else if (strcmp(verb, "is") == 0) {
        Tcl_SetObjResult(interp, Tcl_NewBooleanObj(value->typePtr == halfType));
    } else if (strcmp(verb, "convert") == 0) {
        return Tcl_ConvertToType(interp, value, halfType);
    } else if (strcmp(verb, "first") == 0) {
        Tcl_ListObjIndex(interp, value, 0, &value);
        return parseHalf(interp, value);
    } else if (strcmp(verb, "eval") == 0) {
        return parseHalf(interp, objv[2]) == TCL_OK ? Tcl_EvalObjEx(interp, value, 0) : TCL_ERROR;
    } else {
        Tcl_SetObjResult(interp, Tcl_NewBooleanObj(Tcl_GetObjType("half") == halfType));
    }
    return TCL_OK;
}

DLLEXPORT int Half_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.5", 0) == NULL) {
        return TCL_ERROR;
    }
#if defined(PLACE_heap)
    made = malloc(sizeof *made);
    memset(made, 0xFF, sizeof *made);
    made->type = (Tcl_ObjType)HALF_TYPE;
#elif defined(PLACE_filled)
    memset(padded.junk, 0xFF, sizeof padded.junk);
    padded.type = (Tcl_ObjType)HALF_TYPE;
#endif
    Tcl_RegisterObjType(halfType);
    Tcl_CreateObjCommand(interp, "half", command, NULL, NULL);
    Tcl_CreateObjCommand(interp, "sideways", sidewaysCommand, NULL, NULL);
    return TCL_OK;
}

DLLEXPORT int Half_Unload(Tcl_Interp* interp, int flags) {
    (void)flags;
    Tcl_DeleteCommand(interp, "sideways");
    return Tcl_DeleteCommand(interp, "half") == 0 ? TCL_OK : TCL_ERROR;
}
