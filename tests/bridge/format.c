/* Commands that test Tcl_ObjPrintf, Tcl_AppendPrintfToObj and Tcl_Format. */

#include "support.h"

#define PRINT(value, format, ...)                                                                  \
    (objc > 4 ? (Tcl_AppendPrintfToObj(value = Tcl_DuplicateObj(objv[4]), format, __VA_ARGS__))    \
              : (void)(value = Tcl_ObjPrintf(format, __VA_ARGS__)))

/* printf format type argument ?start?
 * Formats the argument as the C type `type`, appending to `start` if that is given. The type
 * "stars" passes a width and a precision first, and "fenced" passes a string with no NUL. */
COMMAND(print) {
    const char* format = Tcl_GetString(objv[1]);
    int length = 0;
    const char* text = Tcl_GetStringFromObj(objv[3], &length);
    Tcl_Obj* value = NULL;
    if (isWord(objv[2], "int")) {
        PRINT(value, format, intOf(objv[3]), "next");
    } else if (isWord(objv[2], "long")) {
        PRINT(value, format, (long)wideOf(objv[3]), "next");
    } else if (isWord(objv[2], "double")) {
        double real = 0;
        Tcl_GetDoubleFromObj(NULL, objv[3], &real);
        PRINT(value, format, real, "next");
    } else if (isWord(objv[2], "stars")) {
        PRINT(value, format, -8, 4, text, 5, 42);
    } else if (isWord(objv[2], "fenced")) {
        FENCED(bytes, length);
        PRINT(value, format, length, memcpy(bytes, text, length));
    } else {
        PRINT(value, format, text, "next");
    }
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* formatUnowned format argument
 * Formats an argument whose reference count is 0, which Tcl_Format must not free. If it did, one of
 * the Tcl_Objs that are made afterwards would reuse the memory, and the result would show that. */
COMMAND(formatUnowned) {
    Tcl_Obj* argument = Tcl_DuplicateObj(objv[2]);
    addValue(interp, Tcl_Format(interp, Tcl_GetString(objv[1]), 1, &argument));
    for (int i = 0; i < 8; ++i) {
        addInt(interp, i);
    }
    addInt(interp, argument->refCount);
    addValue(interp, argument);
    return TCL_OK;
}

EXTENSION({"printf", print}, {"formatUnowned", formatUnowned})
