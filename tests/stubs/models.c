/* The extension for models.test. It uses the three "string models", or conventions for passing
 * strings, of early Tcl: Tcl 7's C strings and interp->result, 8.0's counted strings, and 8.1's
 * modified UTF-8. */

#define USE_INTERP_RESULT
#define USE_INTERP_ERRORLINE
#include "tests/bridge/support.h"

#include <stdlib.h>

static int freed;

static void freeCounted(char* block) {
    ++freed;
    free(block);
}

static char* copyOf(const char* text, void* block) {
    return memcpy(block, text, strlen(text) + 1);
}

static void setResult(Tcl_Interp* interp, const char* storage, const char* text) {
    static char fixed[1000];
    if (strcmp(storage, "static") == 0) {
        Tcl_SetResult(interp, copyOf(text, fixed), TCL_STATIC);
    } else if (strcmp(storage, "volatile") == 0) {
        Tcl_SetResult(interp, copyOf(text, fixed), TCL_VOLATILE);
        memset(fixed, '!', strlen(text));
    } else if (strcmp(storage, "dynamic") == 0) {
        Tcl_SetResult(interp, copyOf(text, ckalloc(strlen(text) + 1)), TCL_DYNAMIC);
    } else if (strcmp(storage, "custom") == 0) {
        Tcl_SetResult(interp, copyOf(text, malloc(strlen(text) + 1)), freeCounted);
    } else if (strcmp(storage, "buffer") == 0) {
        snprintf(interp->result, TCL_RESULT_SIZE + 1, "%s", text);
    } else if (strcmp(storage, "pointer") == 0) {
        interp->result = copyOf(text, fixed);
    } else if (strcmp(storage, "dynamicPointer") == 0) {
        interp->result = copyOf(text, ckalloc(strlen(text) + 1));
        interp->freeProc = TCL_DYNAMIC;
    } else {
        interp->result = copyOf(text, malloc(strlen(text) + 1));
        interp->freeProc = freeCounted;
    }
}

/* give storage text ?append|element|read|fail?: sets the result to the text, in the way that
 * `storage` names. Then it optionally appends to the result, reads it back, or returns an error. */
static int give(ClientData data UNUSED, Tcl_Interp* interp, int argc, const char* argv[]) {
    const char* then = argc > 3 ? argv[3] : "";
    setResult(interp, argv[1], argv[2]);
    if (strcmp(then, "append") == 0) {
        Tcl_AppendResult(interp, "+", "more", NULL);
    } else if (strcmp(then, "element") == 0) {
        Tcl_AppendElement(interp, "two words");
    } else if (strcmp(then, "read") == 0) {
        Tcl_SetVar(interp, "seen", interp->result, TCL_GLOBAL_ONLY);
    }
    return strcmp(then, "fail") == 0 ? TCL_ERROR : TCL_OK;
}

/* evaluate script: returns the script's completion code, and stores interp->result and any error
 * line in the array "found". */
static int evaluate(ClientData data UNUSED, Tcl_Interp* interp, int argc, const char* argv[]) {
    char number[TCL_INTEGER_SPACE];
    const int code = Tcl_Eval(interp, argv[argc - 1]);
    sprintf(number, "%d", code == TCL_ERROR ? interp->errorLine : 0);
    Tcl_SetVar2(interp, "found", "result", interp->result, TCL_GLOBAL_ONLY);
    Tcl_SetVar2(interp, "found", "line", number, TCL_GLOBAL_ONLY);
    Tcl_ResetResult(interp);
    sprintf(interp->result, "%d", code);
    return TCL_OK;
}

/* argumentBytes text: returns the argument's bytes, and whether a null pointer ends argv. */
static int argumentBytes(ClientData data UNUSED, Tcl_Interp* interp, int argc, const char* argv[]) {
    addHex(interp, argv[1], (int)strlen(argv[1]));
    addInt(interp, argv[argc] == NULL);
    return TCL_OK;
}

COMMAND(createOldCommands) {
    Tcl_CreateCommand(interp, "give", give, NULL, NULL);
    Tcl_CreateCommand(interp, "evaluate", evaluate, NULL, NULL);
    Tcl_CreateCommand(interp, "argumentBytes", argumentBytes, NULL, NULL);
    return TCL_OK;
}

COMMAND(takeFreed) {
    addInt(interp, freed);
    freed = 0;
    return TCL_OK;
}

/* counted bytes: makes a Tcl_Obj from these bytes and then appends them to it. Both calls get a
 * buffer with no terminator. */
COMMAND(counted) {
    int length = 0;
    const unsigned char* bytes = Tcl_GetByteArrayFromObj(objv[1], &length);
    FENCED(fenced, length);
    memcpy(fenced, bytes, length);
    Tcl_Obj* value = Tcl_NewStringObj(fenced, length);
    Tcl_AppendToObj(value, fenced, length);
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

COMMAND(bytesOf) {
    GUARDED(int, length);
    const char* bytes = Tcl_GetStringFromObj(objv[1], length);
    addHex(interp, bytes, *length + 1);
    return TCL_OK;
}

/* quoted bytes: those bytes as a list element, in a buffer of the size that the scan asks for. */
COMMAND(quoted) {
    int length = 0;
    const unsigned char* bytes = Tcl_GetByteArrayFromObj(objv[1], &length);
    FENCED(fenced, length);
    GUARDED(int, flags);
    memcpy(fenced, bytes, length);
    const int room = Tcl_ScanCountedElement(fenced, length, flags);
    FENCED(element, room + 1);
    addHex(interp, element, Tcl_ConvertCountedElement(fenced, length, element, *flags));
    return TCL_OK;
}

/* walk bytes: the size and code of each character. */
COMMAND(walk) {
    int length = 0;
    const unsigned char* bytes = Tcl_GetByteArrayFromObj(objv[1], &length);
    FENCED(text, length + 1);
    memcpy(text, bytes, length);
    text[length] = '\0';
    Tcl_UniChar code = 0;
    for (const char* at = text; *at != '\0';) {
        const int size = Tcl_UtfToUniChar(at, &code);
        addValue(interp, Tcl_ObjPrintf("%d:%X", size, code));
        at += size;
    }
    return TCL_OK;
}

/* encode code: returns the bytes that Tcl_UniCharToUtf writes for that character. */
COMMAND(encode) {
    FENCED(bytes, TCL_UTF_MAX);
    addHex(interp, bytes, Tcl_UniCharToUtf(intOf(objv[1]), bytes));
    return TCL_OK;
}

EXTENSION({"createOldCommands", createOldCommands}, {"takeFreed", takeFreed}, {"counted", counted},
          {"bytesOf", bytesOf}, {"quoted", quoted}, {"walk", walk}, {"encode", encode})
