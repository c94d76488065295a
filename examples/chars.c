/* An extension that builds for either size of Tcl_UniChar. By default it counts UTF-16 units, and
 * provides the package chars16. With -DTCL_UTF_MAX=4 it counts whole characters, and provides
 * chars32. Both builds load in Tcl 8.6 and in Tcl 9.
 *
 *     chars32::length string        the number of characters in the string
 *     chars32::codes string         the code of each character, as U+XXXX
 *     chars32::clip string width    the string cut to that many characters, of which the last
 *                                   is an ellipsis if any were removed
 */

#include <tclshim.h>

#if TCL_UTF_MAX > 3
#define PACKAGE "chars32"
#define INIT Chars32_Init
#define SAFE_INIT Chars32_SafeInit
#else
#define PACKAGE "chars16"
#define INIT Chars16_Init
#define SAFE_INIT Chars16_SafeInit
#endif

static int lengthCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data;
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "string");
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewIntObj(Tcl_GetCharLength(objv[1])));
    return TCL_OK;
}

static int codesCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    const Tcl_UniChar* chars;
    Tcl_Obj* codes;
    int count;
    int i;

    (void)data;
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "string");
        return TCL_ERROR;
    }
    chars = Tcl_GetUnicodeFromObj(objv[1], &count);
    codes = Tcl_NewListObj(0, NULL);
    for (i = 0; i < count; i++) {
        Tcl_ListObjAppendElement(NULL, codes, Tcl_ObjPrintf("U+%04X", chars[i]));
    }
    Tcl_SetObjResult(interp, codes);
    return TCL_OK;
}

static int clipCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    static const Tcl_UniChar ellipsis = 0x2026;
    Tcl_Obj* clipped;
    int width;

    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "string width");
        return TCL_ERROR;
    }
    if (Tcl_GetIntFromObj(interp, objv[2], &width) != TCL_OK) {
        return TCL_ERROR;
    }
    if (width < 2) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("width must be at least 2", -1));
        return TCL_ERROR;
    }
    clipped = objv[1];
    if (Tcl_GetCharLength(clipped) > width) {
        clipped = Tcl_GetRange(clipped, 0, width - 2);
        Tcl_AppendUnicodeToObj(clipped, &ellipsis, 1);
    }
    Tcl_SetObjResult(interp, clipped);
    return TCL_OK;
}

DLLEXPORT int INIT(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, PACKAGE "::length", lengthCommand, NULL, NULL);
    Tcl_CreateObjCommand(interp, PACKAGE "::codes", codesCommand, NULL, NULL);
    Tcl_CreateObjCommand(interp, PACKAGE "::clip", clipCommand, NULL, NULL);
    return Tcl_PkgProvide(interp, PACKAGE, "1.0");
}

DLLEXPORT int SAFE_INIT(Tcl_Interp* interp) {
    return INIT(interp);
}
