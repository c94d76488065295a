/* An extension that lets a script drive dlopen and dlsym. NAME is its prefix, and its command:
 *
 *     NAME open FILE ?HOW?         a handle, or an error with the text of dlerror. HOW is `global`,
 *                                  `deep` for RTLD_DEEPBIND, or `base` for dlmopen
 *     NAME loadfile FILE SYMBOL    as `open` and `call`, but with Tcl_LoadFile
 *     NAME close HANDLE
 *     NAME find HANDLE SYMBOL      whether dlsym finds it; `findv` asks dlvsym
 *     NAME count HANDLE            what the Tcl_NumUtfChars that it finds says of an emoji and an x
 *     NAME call HANDLE SYMBOL      calls a function that takes an interpreter
 *     NAME home                    the file in which dladdr places Tcl_CreateInterp
 *     NAME eval SCRIPT
 *
 * HANDLE may also be `default`, `next` or `program`. */

#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <string.h>
#include <tcl.h>

#ifndef NAME
#define NAME Seeker
#endif
#define PASTE(a, b) a##b
#define NAMED(name, suffix) PASTE(name, suffix)
#define QUOTE(name) #name
#define QUOTED(name) QUOTE(name)

static void* handleOf(Tcl_Obj* word) {
    Tcl_WideInt number = 0;
    switch (Tcl_GetString(word)[0]) {
    case 'd':
        return RTLD_DEFAULT;
    case 'n':
        return RTLD_NEXT;
    case 'p':
        return dlopen(NULL, RTLD_LAZY);
    default:
        Tcl_GetWideIntFromObj(NULL, word, &number);
        return (void*)number;
    }
}

static int answer(Tcl_Interp* interp, Tcl_WideInt number) {
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(number));
    return TCL_OK;
}

static int failWithDlerror(Tcl_Interp* interp) {
    const char* message = dlerror();
    Tcl_SetObjResult(interp, Tcl_NewStringObj(message != NULL ? message : "no message", -1));
    return dlerror() == NULL ? TCL_ERROR : TCL_BREAK;
}

static void* openAs(const char* file, const char* how) {
    switch (how[0]) {
    case 'g':
        return dlopen(file, RTLD_NOW | RTLD_GLOBAL);
    case 'd':
        return dlopen(file, RTLD_LAZY | RTLD_DEEPBIND);
    case 'b':
        return dlmopen(LM_ID_BASE, file, RTLD_NOW);
    default:
        return dlopen(file, RTLD_NOW);
    }
}

static int loadAndCall(Tcl_Interp* interp, Tcl_Obj* file, const char* symbol) {
    const char* const symbols[] = {symbol, NULL};
    int (*function)(Tcl_Interp*) = NULL;
    Tcl_LoadHandle handle = NULL;
    const int code = Tcl_LoadFile(interp, file, symbols, 0, (void*)&function, &handle);
    return code == TCL_OK ? function(interp) : code;
}

static int command(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    const char* verb = Tcl_GetString(objv[1]);
    void* found = NULL;
    (void)data;
    if (strcmp(verb, "open") == 0) {
        found = openAs(Tcl_GetString(objv[2]), objc > 3 ? Tcl_GetString(objv[3]) : "");
        return found != NULL ? answer(interp, (Tcl_WideInt)found) : failWithDlerror(interp);
    }
    if (strcmp(verb, "loadfile") == 0) {
        return loadAndCall(interp, objv[2], Tcl_GetString(objv[3]));
    }
    if (strcmp(verb, "close") == 0) {
        return answer(interp, dlclose(handleOf(objv[2])));
    }
    if (strcmp(verb, "eval") == 0) {
        return Tcl_EvalObjEx(interp, objv[2], 0);
    }
    if (strcmp(verb, "home") == 0) {
        Dl_info library;
        dladdr((void*)Tcl_CreateInterp, &library);
        Tcl_SetObjResult(interp, Tcl_NewStringObj(library.dli_fname, -1));
        return TCL_OK;
    }
    if (strcmp(verb, "findv") == 0) {
        return answer(interp, dlvsym(handleOf(objv[2]), Tcl_GetString(objv[3]), "TCL_8") != NULL);
    }
    found = dlsym(handleOf(objv[2]), objc > 3 ? Tcl_GetString(objv[3]) : "Tcl_NumUtfChars");
    if (strcmp(verb, "find") == 0) {
        const int hasError = dlerror() != NULL;
        return answer(interp, (found != NULL) == hasError ? -1 : found != NULL);
    }
    if (found == NULL) {
        return failWithDlerror(interp);
    }
    return objc > 3 ? ((int (*)(Tcl_Interp*))found)(interp)
                    : answer(interp, ((int (*)(const char*, long))found)("\xF0\x9F\xA4\x9Dx", -1));
}

int NAMED(NAME, _Init)(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, QUOTED(NAME), command, NULL, NULL);
    return TCL_OK;
}
