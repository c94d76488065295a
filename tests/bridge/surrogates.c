/* Commands that report the bytes of the text that Tcl hands to an extension. */

#include "support.h"

static void addBytesOf(Tcl_Obj* list, const char* text) {
    Tcl_ListObjAppendElement(NULL, list,
                             Tcl_NewByteArrayObj((const unsigned char*)text, (int)strlen(text)));
}

static int stringCommand(ClientData list, Tcl_Interp* interp UNUSED, int argc UNUSED,
                         const char* argv[]) {
    addBytesOf(list, argv[1]);
    return TCL_OK;
}

/* bytesByEachRoute text channel
 * Returns the bytes that each function gives for the text. The channel has it as its next line. */
COMMAND(bytesByEachRoute) {
    Tcl_Obj* list = Tcl_NewObj();
    int length = 0;
    const char* text = Tcl_GetStringFromObj(objv[1], &length);
    if (text != Tcl_GetString(objv[1]) || (size_t)length != strlen(text)) {
        Tcl_Panic("two calls disagree about a string");
    }
    addBytesOf(list, text);
    addBytesOf(list, Tcl_SetVar(interp, "variable", text, 0));
    addBytesOf(list, Tcl_GetVar(interp, "variable", 0));
    addBytesOf(list, Tcl_ParseVar(interp, "$variable", NULL));

    Tcl_CreateCommand(interp, "stringCommand", stringCommand, list, NULL);
    Tcl_Eval(interp, "stringCommand $variable; rename stringCommand {}; set variable");
    addBytesOf(list, Tcl_GetStringResult(interp));

    Tcl_DString string;
    Tcl_DStringInit(&string);
    Tcl_DStringGetResult(interp, &string);
    addBytesOf(list, string.string);
    Tcl_DStringFree(&string);
    Tcl_Gets(Tcl_GetChannel(interp, Tcl_GetString(objv[2]), NULL), &string);
    addBytesOf(list, string.string);
    Tcl_DStringFree(&string);

    Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    Tcl_DString external;
    Tcl_UtfToExternalDString(utf8, text, -1, &external);
    addBytesOf(list, Tcl_ExternalToUtfDString(utf8, external.string, -1, &string));
    Tcl_DStringFree(&string);
    Tcl_DStringFree(&external);
    Tcl_FreeEncoding(utf8);

    const char** elements = NULL;
    Tcl_SplitList(NULL, text, &length, &elements);
    addBytesOf(list, elements[0]);
    ckfree((char*)elements);
    Tcl_SetObjResult(interp, list);
    return TCL_OK;
}

/* copyOf text
 * Makes a new Tcl_Obj of the bytes that Tcl_GetString gives. */
COMMAND(copyOf) {
    Tcl_SetObjResult(interp, Tcl_NewStringObj(Tcl_GetString(objv[1]), -1));
    return TCL_OK;
}

EXTENSION({"bytesByEachRoute", bytesByEachRoute}, {"copyOf", copyOf})
