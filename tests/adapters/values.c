/* Lists, and Tcl's own value types. */

#include "support.h"

#include <stdlib.h>

/* holdElements list
 * Takes every element by its index before reading any, and keeps no reference. */
COMMAND(holdElements) {
    Tcl_Obj* elements[16];
    int count = 0;
    Tcl_ListObjLength(interp, objv[1], &count);
    for (int i = 0; i < count; ++i) {
        Tcl_ListObjIndex(interp, objv[1], i, &elements[i]);
        Tcl_IncrRefCount(elements[i]);
        Tcl_DecrRefCount(elements[i]);
    }
    Tcl_SetObjResult(interp, Tcl_NewListObj(count, elements));
    return TCL_OK;
}

/* hasType value name */
COMMAND(hasType) {
    const Tcl_ObjType* type = Tcl_GetObjType(Tcl_GetString(objv[2]));
    addText(interp, type != NULL ? type->name : NULL);
    addInt(interp, type != NULL && objv[1]->typePtr == type);
    return TCL_OK;
}

/* walk dictionary */
COMMAND(walk) {
    GUARDED(Tcl_DictSearch, search);
    Tcl_Obj* key = NULL;
    Tcl_Obj* value = NULL;
    int isDone = 0;
    if (Tcl_DictObjFirst(interp, objv[1], search, &key, &value, &isDone) != TCL_OK) {
        return TCL_ERROR;
    }
    for (; !isDone; Tcl_DictObjNext(search, &key, &value, &isDone)) {
        addValue(interp, key);
        addValue(interp, value);
    }
    Tcl_DictObjDone(search);
    return TCL_OK;
}

/* spelledDouble digits */
COMMAND(spelledDouble) {
    int length = 0;
    const char* digits = Tcl_GetStringFromObj(objv[1], &length);
    Tcl_Obj* freed = Tcl_NewObj(); /* The next value takes its place, and its stale length. */
    Tcl_DecrRefCount(freed);
    Tcl_Obj* value = Tcl_NewDoubleObj(strtod(digits, NULL));
    value->bytes = memcpy(ckalloc(length + 1), digits, length + 1);
    value->length = length;
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* convertedInteger value */
COMMAND(convertedInteger) {
    const int code = Tcl_ConvertToType(interp, objv[1], Tcl_GetObjType("int"));
    addInt(interp, objv[1]->internalRep.longValue);
    return code;
}

EXTENSION({"spelledDouble", spelledDouble}, {"convertedInteger", convertedInteger},
          {"holdElements", holdElements}, {"hasType", hasType}, {"walk", walk})
