/* Commands that test strings, byte arrays and dynamic strings, for the cases that need more than
 * the single call that call.c can make. */

#include "support.h"

static void appendThroughList(Tcl_Obj* value, ...) {
    va_list strings;
    va_start(strings, value);
    Tcl_AppendStringsToObjVA(value, strings);
    va_end(strings);
}

/* appendList start first second */
COMMAND(appendList) {
    Tcl_Obj* value = Tcl_DuplicateObj(objv[1]);
    appendThroughList(value, Tcl_GetString(objv[2]), Tcl_GetString(objv[3]), NULL);
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* appendSelf text
 * Doubles a string twice: by appending its own bytes to a Tcl_Obj, and then the Tcl_Obj to
 * itself. */
COMMAND(appendSelf) {
    Tcl_Obj* value = Tcl_NewStringObj(Tcl_GetString(objv[1]), -1);
    Tcl_AppendToObj(value, Tcl_GetString(value), -1);
    Tcl_AppendObjToObj(value, value);
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* installString value text
 * Replaces the string representation by writing the fields of the Tcl_Obj, as some old code
 * does. */
COMMAND(installString) {
    Tcl_Obj* value = Tcl_DuplicateObj(objv[1]);
    int length = 0;
    const char* text = Tcl_GetStringFromObj(objv[2], &length);
    Tcl_GetString(value);
    Tcl_InvalidateStringRep(value);
    value->bytes = memcpy(ckalloc(length + 1), text, length + 1);
    value->length = length;
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* editBytes value ?length?
 * Reads a copy of the Tcl_Obj as a byte array, duplicates the copy, and changes the copy's first
 * byte. Returns the original bytes, whether their address is stable, the copy and the duplicate. */
COMMAND(editBytes) {
    Tcl_Obj* value = Tcl_DuplicateObj(objv[1]);
    if (objc > 2) {
        Tcl_SetByteArrayLength(value, intOf(objv[2]));
    }
    int length = 0;
    unsigned char* bytes = Tcl_GetByteArrayFromObj(value, &length);
    addHex(interp, bytes, length);
    addInt(interp, bytes == Tcl_GetByteArrayFromObj(value, NULL));
    Tcl_Obj* duplicate = Tcl_DuplicateObj(value);
    if (length > 0) {
        bytes[0] = 0xE9;
    }
    Tcl_InvalidateStringRep(value);
    addValue(interp, value);
    addValue(interp, duplicate);
    return TCL_OK;
}

/* build ?operation argument ...?
 * Gives the length after each operation on one dynamic string, and then its contents. */
COMMAND(build) {
    GUARDED(Tcl_DString, string);
    Tcl_DStringInit(string);
    for (int i = 1; i < objc; i += 2) {
        const char* text = Tcl_GetString(objv[i + 1]);
        const int length = Tcl_DStringLength(string);
        if (isWord(objv[i], "text")) {
            Tcl_DStringAppend(string, text, -1);
        } else if (isWord(objv[i], "element")) {
            Tcl_DStringAppendElement(string, text);
        } else if (isWord(objv[i], "self")) {
            Tcl_DStringAppend(string, Tcl_DStringValue(string) + length / 2, length - length / 2);
        } else if (isWord(objv[i], "open")) {
            Tcl_DStringStartSublist(string);
        } else if (isWord(objv[i], "close")) {
            Tcl_DStringEndSublist(string);
        } else if (isWord(objv[i], "free")) {
            Tcl_DStringFree(string);
        } else {
            Tcl_DStringSetLength(string, intOf(objv[i + 1]));
            for (int added = length; added < Tcl_DStringLength(string); ++added) {
                Tcl_DStringValue(string)[added] = '.';
            }
        }
        addInt(interp, Tcl_DStringLength(string));
    }
    addText(interp, Tcl_DStringValue(string));
    Tcl_DStringFree(string);
    return TCL_OK;
}

EXTENSION({"appendList", appendList}, {"appendSelf", appendSelf}, {"installString", installString},
          {"editBytes", editBytes}, {"build", build})
