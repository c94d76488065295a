/* Commands that test lists, dictionaries and Tcl's own Tcl_ObjTypes. */

#include "support.h"

#include <stdlib.h>

/* holdElements list
 * Fetches every element with Tcl_ListObjIndex before it uses any, and keeps no reference, so the
 * list must keep them alive. */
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

/* numberWithString kind digits
 * Makes a number, and installs `digits` as its string representation by hand. */
COMMAND(numberWithString) {
    int length = 0;
    const char* digits = Tcl_GetStringFromObj(objv[2], &length);
    const double number = strtod(digits, NULL);
    /* The next Tcl_Obj will reuse this one's memory, and so start with a stale length. */
    Tcl_Obj* freed = Tcl_NewObj();
    Tcl_DecrRefCount(freed);
    Tcl_Obj* value = isWord(objv[1], "double")        ? Tcl_NewDoubleObj(number)
                     : isWord(objv[1], "debugDouble") ? Tcl_DbNewDoubleObj(number, "", 0)
                     : isWord(objv[1], "debugLong")   ? Tcl_DbNewLongObj((long)number, "", 0)
                     : isWord(objv[1], "debugWide")
                         ? Tcl_DbNewWideIntObj((Tcl_WideInt)number, "", 0)
                     : isWord(objv[1], "int")  ? Tcl_NewIntObj((int)number)
                     : isWord(objv[1], "long") ? Tcl_NewLongObj((long)number)
                                               : Tcl_NewWideIntObj((Tcl_WideInt)number);
    value->bytes = memcpy(ckalloc(length + 1), digits, length + 1);
    value->length = length;
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* parseOnStack kind text
 * Parses the text as Tk parses a window's number: in a Tcl_Obj on the stack, whose padding is
 * junk. */
COMMAND(parseOnStack) {
    GUARDED(Tcl_Obj, value);
    value->refCount = 1;
    value->bytes = Tcl_GetStringFromObj(objv[2], &value->length);
    value->typePtr = NULL;
    double real = 0;
    long wide = 0;
    int narrow = 0;
    const int code = isWord(objv[1], "double") ? Tcl_GetDoubleFromObj(interp, value, &real)
                     : isWord(objv[1], "long") ? Tcl_GetLongFromObj(interp, value, &wide)
                     : isWord(objv[1], "int")  ? Tcl_GetIntFromObj(interp, value, &narrow)
                                               : Tcl_GetBooleanFromObj(interp, value, &narrow);
    if (code == TCL_OK) {
        Tcl_SetObjResult(interp, Tcl_NewDoubleObj(real + (double)(wide + narrow)));
    }
    return code;
}

/* convertedInteger value */
COMMAND(convertedInteger) {
    const int code = Tcl_ConvertToType(interp, objv[1], Tcl_GetObjType("int"));
    addInt(interp, objv[1]->internalRep.longValue);
    return code;
}

/* numberByType value
 * Returns the number in the internal representation, as code that trusts typePtr reads it. If there
 * is none, the value is parsed. */
COMMAND(numberByType) {
    double number = -1;
    if (objv[1]->typePtr == Tcl_GetObjType("int")) {
        number = (double)objv[1]->internalRep.longValue;
    } else if (objv[1]->typePtr == Tcl_GetObjType("double")) {
        number = objv[1]->internalRep.doubleValue;
    } else {
        Tcl_GetDoubleFromObj(NULL, objv[1], &number);
    }
    addValue(interp, Tcl_NewDoubleObj(number));
    return TCL_OK;
}

/* typedElementsConvert list
 * Returns whether every element that has the type of a number converts to one. */
COMMAND(typedElementsConvert) {
    int count = 0;
    Tcl_Obj** elements = NULL;
    Tcl_ListObjGetElements(NULL, objv[1], &count, &elements);
    int failures = 0;
    for (int i = 0; i < count; ++i) {
        Tcl_WideInt integer = 0;
        double real = 0;
        const int isInteger = elements[i]->typePtr == Tcl_GetObjType("int");
        if (isInteger || elements[i]->typePtr == Tcl_GetObjType("double")) {
            failures += Tcl_GetDoubleFromObj(NULL, elements[i], &real);
        }
        failures += isInteger ? Tcl_GetWideIntFromObj(NULL, elements[i], &integer) : 0;
    }
    addInt(interp, failures == 0);
    return TCL_OK;
}

EXTENSION({"numberWithString", numberWithString}, {"parseOnStack", parseOnStack},
          {"convertedInteger", convertedInteger}, {"holdElements", holdElements},
          {"hasType", hasType}, {"walk", walk}, {"numberByType", numberByType},
          {"typedElementsConvert", typedElementsConvert})
