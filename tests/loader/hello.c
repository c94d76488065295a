/* An extension that is built in every way of linking, and for both Tcls. NAME is its prefix. */

#include <tcl.h>

#define PASTE(a, b) a##b
#define NAMED(name, suffix) PASTE(name, suffix)
#define QUOTE(name) #name
#define QUOTED(name) QUOTE(name)

#ifdef HELPED
Tcl_Obj* helperGreeting(void);
#endif

DLLEXPORT int NAMED(NAME, _Init)(Tcl_Interp* interp);

static int initCount;

/* Uses a function that Tcl 9 dropped, one that it widened, and a struct that grew. */
static int greet(Tcl_Interp* interp) {
    int major = 0;
    Tcl_DString words;
    Tcl_Obj* parts[3];
    Tcl_GetVersion(&major, NULL, NULL, NULL);
    Tcl_DStringInit(&words);
    Tcl_DStringAppend(&words, "hello", -1);
    parts[0] = Tcl_NewStringObj(Tcl_DStringValue(&words), Tcl_DStringLength(&words));
    parts[1] = Tcl_NewIntObj(major);
    parts[2] = Tcl_NewIntObj(Tcl_NumUtfChars("\xF0\x9F\xA4\x9Dx", -1));
    Tcl_DStringFree(&words);
    Tcl_SetObjResult(interp, Tcl_NewListObj(3, parts));
    return TCL_OK;
}

/* As Thread does: a new interpreter, this extension's init function, then a script. */
static int spawn(Tcl_Interp* interp, Tcl_Obj* script) {
    Tcl_Interp* made = Tcl_CreateInterp();
    int code = Tcl_Init(made);
    if (code == TCL_OK) {
        code = NAMED(NAME, _Init)(made);
    }
    if (code == TCL_OK) {
        code = Tcl_EvalObjEx(made, script, 0);
    }
    Tcl_SetObjResult(interp, Tcl_GetObjResult(made));
    Tcl_DeleteInterp(made);
    return code;
}

static int require(Tcl_Interp* interp, Tcl_Obj* package, Tcl_Obj* version) {
    void* table = NULL;
    const char* found =
        Tcl_PkgRequireEx(interp, Tcl_GetString(package), Tcl_GetString(version), 0, &table);
    if (found == NULL) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewStringObj(found, 3));
    return TCL_OK;
}

static int command(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data;
    switch (objc == 1 ? 0 : Tcl_GetString(objv[1])[0]) {
    case 'c':
        Tcl_SetObjResult(interp, Tcl_NewIntObj(initCount));
        return TCL_OK;
    case 's':
        return spawn(interp, objv[2]);
    case 'r':
        return require(interp, objv[2], objv[3]);
#ifdef HELPED
    case 'h':
        Tcl_SetObjResult(interp, helperGreeting());
        return TCL_OK;
#endif
    default:
        return greet(interp);
    }
}

/* Evaluates $::onInit, if there is one, and fails if that does. */
int NAMED(NAME, _Init)(Tcl_Interp* interp) {
    Tcl_Obj* script = NULL;
    if (Tcl_InitStubs(interp, TCL_MAJOR_VERSION == 8 ? "8.4" : "9.0", 0) == NULL) {
        return TCL_ERROR;
    }
    script = Tcl_GetVar2Ex(interp, "onInit", NULL, TCL_GLOBAL_ONLY);
    if (script != NULL && Tcl_EvalObjEx(interp, script, 0) != TCL_OK) {
        return TCL_ERROR;
    }
    ++initCount;
    Tcl_CreateObjCommand(interp, QUOTED(NAME), command, NULL, NULL);
    return Tcl_PkgProvideEx(interp, QUOTED(NAME), "1.0", &initCount);
}

DLLEXPORT int NAMED(NAME, _SafeInit)(Tcl_Interp* interp) {
    return NAMED(NAME, _Init)(interp);
}

DLLEXPORT int NAMED(NAME, _Unload)(Tcl_Interp* interp, int flags) {
    (void)flags;
    return Tcl_DeleteCommand(interp, QUOTED(NAME)) == 0 ? TCL_OK : TCL_ERROR;
}
