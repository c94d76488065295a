/* Tcl_ObjTypes that cannot simply be moved. A macro picks the reason. */

#include <tcl.h>

static void freeNothing(Tcl_Obj* value) {
    (void)value;
}

#if defined(INDEXED) || defined(STEPPED)
static Tcl_ObjType types[] = {{"one", NULL, NULL, NULL, NULL},
                              {"two", NULL, NULL, NULL, NULL},
                              {"three", NULL, NULL, NULL, NULL}};
#else
typedef struct {
    Tcl_ObjType type;
    long extra;
    long more[64];
} Extended;
Extended extended = {{"extended", freeNothing, NULL, NULL, NULL}, 42, {0}};
#endif

static int command(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const values[]) {
    Tcl_Obj* value = Tcl_NewStringObj("a b c", -1);
    (void)data;
    (void)values;
#if defined(INDEXED)
    value->typePtr = &types[count];
#elif defined(STEPPED)
    for (const Tcl_ObjType* type = types; type != types + count; ++type) {
        Tcl_RegisterObjType(type);
    }
#elif defined(ALLOCATED)
    Tcl_ObjType* type = (Tcl_ObjType*)Tcl_Alloc(sizeof *type);
    *type = extended.type;
    value->typePtr = type;
#elif defined(COPIED_WHOLE)
    extended = *(const Extended*)data;
    value->typePtr = &extended.type;
#elif defined(THROUGH_CLIENT_DATA)
    value->typePtr = &((Extended*)data)->type;
    value->internalRep.longValue = ((Extended*)data)->extra;
#else
    value->typePtr = &extended.type;
    if (Tcl_GetCharLength(values[count - 1]) > 0) {
        value->internalRep.longValue = ((const Extended*)values[count - 1]->typePtr)->extra;
    }
#endif
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

int Entangled_Init(Tcl_Interp* interp) {
    void* data = NULL;
#ifdef THROUGH_CLIENT_DATA
    data = &extended;
#endif
    if (Tcl_InitStubs(interp, "8.5", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "entangled", command, data, NULL);
    return TCL_OK;
}
