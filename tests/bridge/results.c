/* Commands that test the interpreter's result, through Tcl's functions and through interp->result.
 * "The field" below is interp->result. A "step" is one named way to write or read the result, and
 * the command `steps` runs any sequence of them. */

#include "support.h"

#include <stdlib.h>

#define RESULT resultDontUse
#define FREE_PROC freeProcDontUse

static int freed;

static void freeCounted(char* string) {
    ++freed;
    free(string);
}

static char* tclCopy(const char* text) {
    const size_t size = strlen(text) + 1;
    return memcpy(ckalloc(size), text, size);
}

static int throughList(Tcl_Interp* interp, ...) {
    va_list strings;
    va_start(strings, interp);
    const char* function = va_arg(strings, const char*);
    int code = TCL_OK;
    if (strcmp(function, "append") == 0) {
        Tcl_AppendResultVA(interp, strings);
    } else if (strcmp(function, "code") == 0) {
        Tcl_SetErrorCodeVA(interp, strings);
    } else {
        code = Tcl_VarEvalVA(interp, strings);
    }
    va_end(strings);
    return code;
}

/* Runs `step` if it is one that sets the result with a Tcl function. Returns whether it is. */
static int writeResult(Tcl_Interp* interp, Tcl_Obj* step, char* text) {
    if (isWord(step, "static")) {
        Tcl_SetResult(interp, text, TCL_STATIC);
    } else if (isWord(step, "volatile")) {
        Tcl_SetResult(interp, text, TCL_VOLATILE);
    } else if (isWord(step, "dynamic")) {
        Tcl_SetResult(interp, tclCopy(text), TCL_DYNAMIC);
    } else if (isWord(step, "owned")) {
        Tcl_SetResult(interp, strdup(text), freeCounted);
    } else if (isWord(step, "null")) {
        Tcl_SetResult(interp, NULL, TCL_STATIC);
    } else if (isWord(step, "itself")) {
        Tcl_SetResult(interp, (char*)Tcl_GetStringResult(interp), TCL_VOLATILE);
    } else if (isWord(step, "value")) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj(text, -1));
    } else if (isWord(step, "append")) {
        Tcl_AppendResult(interp, text, "+", NULL);
    } else if (isWord(step, "appendList")) {
        throughList(interp, "append", text, "+", NULL);
    } else if (isWord(step, "element")) {
        Tcl_AppendElement(interp, text);
    } else if (isWord(step, "reset")) {
        Tcl_ResetResult(interp);
    } else if (isWord(step, "free")) {
        Tcl_FreeResult(interp);
        Tcl_SetResult(interp, text, TCL_VOLATILE); /* 8.6 has left the field dangling. */
    } else {
        return 0;
    }
    return 1;
}

/* Runs `step` if it is one that resets the result and then writes the field directly. Returns
 * whether it is. */
static int writeFields(Tcl_Interp* interp, Tcl_Obj* step, char* text) {
    if (isWord(step, "print")) {
        Tcl_ResetResult(interp);
        snprintf(interp->RESULT, TCL_RESULT_SIZE + 1, "%.150s", *text & 0x80 ? "text" : text);
    } else if (isWord(step, "point")) {
        Tcl_ResetResult(interp);
        interp->RESULT = text;
    } else if (isWord(step, "give")) {
        Tcl_ResetResult(interp);
        interp->RESULT = strdup(text);
        interp->FREE_PROC = freeCounted;
    } else {
        return 0;
    }
    return 1;
}

/* Runs `step` if it is one that changes the field's text with no reset before it, or gives the
 * field a buffer for such a change. Returns whether it is. */
static int editField(Tcl_Interp* interp, Tcl_Obj* step, const char* text) {
    if (isWord(step, "overprint")) {
        memcpy(interp->RESULT, text, strlen(text) + 1);
    } else if (isWord(step, "extend")) {
        memcpy(strchr(interp->RESULT, '\0'), text, strlen(text) + 1);
    } else if (isWord(step, "cut")) {
        interp->RESULT[strtol(text, NULL, 10)] = '\0';
    } else if (isWord(step, "mark")) {
        interp->RESULT[strtol(text, NULL, 10)] = '!';
    } else if (isWord(step, "repoint")) {
        interp->RESULT = (char*)text;
    } else if (isWord(step, "staticRoom")) {
        static char room[TCL_RESULT_SIZE];
        Tcl_SetResult(interp, memcpy(room, text, strlen(text) + 1), TCL_STATIC);
    } else if (isWord(step, "dynamicRoom")) {
        Tcl_SetResult(interp, memcpy(ckalloc(TCL_RESULT_SIZE), text, strlen(text) + 1),
                      TCL_DYNAMIC);
    } else {
        return 0;
    }
    return 1;
}

/* Runs `step` if it is one that calls a Tcl function which may set the result as a side effect.
 * Returns whether it is. */
static int callTcl(Tcl_Interp* interp, Tcl_Obj* step, const char* text) {
    double number = 0;
    if (isWord(step, "script")) {
        Tcl_Eval(interp, text);
    } else if (isWord(step, "counted")) {
        Tcl_EvalEx(interp, text, -1, 0);
    } else if (isWord(step, "compiled")) {
        Tcl_EvalObjEx(interp, Tcl_NewStringObj(text, -1), 0);
    } else if (isWord(step, "number")) {
        Tcl_GetDouble(interp, text, &number);
    } else if (isWord(step, "get")) {
        Tcl_GetVar(interp, text, TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG);
    } else if (isWord(step, "set")) {
        Tcl_SetVar(interp, text, "1", TCL_GLOBAL_ONLY);
    } else {
        return 0;
    }
    return 1;
}

static void runStep(Tcl_Interp* interp, Tcl_Obj* step, Tcl_Obj* word, Tcl_Obj* seen) {
    char* text = Tcl_GetString(word);
    GUARDED(Tcl_DString, string);
    GUARDED(Tcl_SavedResult, saved);
    Tcl_DStringInit(string);
    Tcl_DStringAppend(string, text, -1);
    if (isWord(step, "evalValue") || isWord(step, "usage")) {
        Tcl_GetObjResult(interp); /* Tcl 9's own functions do not look at the field. */
    }
    if (isWord(step, "dstring")) {
        Tcl_DStringResult(interp, string);
    } else if (isWord(step, "take")) {
        Tcl_DStringGetResult(interp, string);
        Tcl_ListObjAppendElement(NULL, seen, Tcl_NewStringObj(string->string, string->length));
    } else if (isWord(step, "restore")) {
        Tcl_SaveResult(interp, saved);
        Tcl_ListObjAppendElement(NULL, seen, Tcl_NewStringObj(Tcl_GetStringResult(interp), -1));
        Tcl_SetResult(interp, text, TCL_VOLATILE);
        Tcl_RestoreResult(interp, saved);
    } else if (isWord(step, "discard")) {
        Tcl_SaveResult(interp, saved);
        Tcl_DiscardResult(saved);
    } else if (isWord(step, "state")) {
        Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
        Tcl_SetResult(interp, text, TCL_VOLATILE);
        Tcl_RestoreInterpState(interp, state);
    } else if (isWord(step, "eval")) {
        Tcl_Eval(interp, "string repeat ab 3");
        Tcl_ListObjAppendElement(NULL, seen, Tcl_NewStringObj(interp->RESULT, -1));
    } else if (isWord(step, "evalValue")) {
        Tcl_EvalObjEx(interp, Tcl_NewStringObj("string repeat cd 3", -1), 0);
    } else if (isWord(step, "usage")) {
        Tcl_WrongNumArgs(interp, 0, NULL, text);
    } else if (isWord(step, "readString")) {
        Tcl_ListObjAppendElement(NULL, seen, Tcl_NewStringObj(Tcl_GetStringResult(interp), -1));
    } else if (isWord(step, "readValue")) {
        Tcl_ListObjAppendElement(NULL, seen, Tcl_DuplicateObj(Tcl_GetObjResult(interp)));
    } else if (isWord(step, "readField")) {
        Tcl_GetStringResult(interp);
        Tcl_ListObjAppendElement(NULL, seen, Tcl_NewStringObj(interp->RESULT, -1));
    } else if (!writeResult(interp, step, text) && !writeFields(interp, step, text) &&
               !editField(interp, step, text) && !callTcl(interp, step, text)) {
        Tcl_Panic("no step %s", Tcl_GetString(step));
    }
    Tcl_DStringFree(string);
}

/* steps ?step text ...?
 * Runs each step with its text, and returns whatever result they leave. What the steps read is
 * listed in the variable "seen". */
COMMAND(steps) {
    Tcl_Obj* seen = Tcl_SetVar2Ex(interp, "seen", NULL, Tcl_NewObj(), 0);
    for (int i = 1; i < objc; i += 2) {
        runStep(interp, objv[i], objv[i + 1], seen);
    }
    return TCL_OK;
}

/* `steps` as a command that takes strings, in the style of Tcl 7. The variable "kept" keeps its
 * arguments alive, because the field may be left pointing at one. */
static int stringSteps(ClientData data, Tcl_Interp* interp, int argc, const char* argv[]) {
    Tcl_Obj* kept = Tcl_GetVar2Ex(interp, "kept", NULL, TCL_GLOBAL_ONLY);
    Tcl_Obj* objv[16];
    for (int i = 0; i < argc; ++i) {
        objv[i] = Tcl_NewStringObj(argv[i], -1);
        Tcl_ListObjAppendElement(NULL, kept, objv[i]);
    }
    return steps(data, interp, argc, objv);
}

COMMAND(createStringSteps) {
    Tcl_SetVar2Ex(interp, "kept", NULL, Tcl_NewObj(), TCL_GLOBAL_ONLY);
    Tcl_CreateCommand(interp, "stringSteps", stringSteps, NULL, NULL);
    return TCL_OK;
}

/* heldValue: fetches the result's Tcl_Obj, and appends to it both before and after the field is
 * used. */
COMMAND(heldValue) {
    Tcl_Obj* value = Tcl_GetObjResult(interp);
    Tcl_AppendToObj(value, "first", -1);
    Tcl_GetStringResult(interp);
    Tcl_ResetResult(interp);
    Tcl_GetStringResult(interp);
    Tcl_AppendToObj(value, "second", -1);
    return TCL_OK;
}

/* Gives how many results have been freed since last asked. */
COMMAND(freedResults) {
    addInt(interp, freed);
    freed = 0;
    return TCL_OK;
}

/* failInField message information */
COMMAND(failInField) {
    snprintf(interp->RESULT, TCL_RESULT_SIZE, "%s", Tcl_GetString(objv[1]));
    throughList(interp, "code", "OLD", Tcl_GetString(objv[1]), NULL);
    Tcl_AddErrorInfo(interp, Tcl_GetString(objv[2]));
    Tcl_AddObjErrorInfo(interp, "+counted", 3);
    Tcl_AddObjErrorInfo(interp, Tcl_GetString(objv[2]), -1);
    return TCL_ERROR;
}

COMMAND(failInBackground) {
    interp->RESULT = Tcl_GetString(objv[1]);
    Tcl_BackgroundError(interp);
    return TCL_OK;
}

/* raiseInBackground message */
COMMAND(raiseInBackground) {
    interp->RESULT = Tcl_GetString(objv[1]);
    Tcl_BackgroundException(interp, TCL_BREAK);
    return TCL_OK;
}

static int printAfterwards(ClientData data[], Tcl_Interp* interp, int code) {
    snprintf(interp->RESULT, TCL_RESULT_SIZE, "%s %s %d", (char*)data[0], (char*)data[3], code);
    return TCL_OK;
}

/* inCallback script */
COMMAND(inCallback) {
    Tcl_NRAddCallback(interp, printAfterwards, "first", NULL, NULL, "last");
    return Tcl_NREvalObj(interp, objv[1], 0);
}

COMMAND(createInCallback) {
    Tcl_NRCreateCommand(interp, "inCallback", NULL, inCallback, NULL, NULL);
    return TCL_OK;
}

/* evalParts first second
 * Evaluates the two parts with Tcl_VarEvalVA. Returns the code, the field and the error's line. */
COMMAND(evalParts) {
    const int code =
        throughList(interp, "eval", Tcl_GetString(objv[1]), Tcl_GetString(objv[2]), NULL);
    Tcl_Obj* answer[] = {Tcl_NewIntObj(code), Tcl_NewStringObj(interp->RESULT, -1),
                         Tcl_NewIntObj(code == TCL_ERROR ? interp->errorLineDontUse : 0)};
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, Tcl_NewListObj(COUNT(answer), answer));
    return TCL_OK;
}

/* appendInPlace script */
COMMAND(appendInPlace) {
    Tcl_Eval(interp, Tcl_GetString(objv[1]));
    Tcl_AppendToObj(Tcl_GetObjResult(interp), "!", -1);
    return TCL_OK;
}

COMMAND(keepResultValue) {
    Tcl_Obj* result = Tcl_GetObjResult(interp);
    Tcl_SetResult(interp, "passing", TCL_STATIC);
    Tcl_ResetResult(interp);
    Tcl_SetStringObj(result, "kept", -1);
    return TCL_OK;
}

/* fieldAfterFailure function text
 * Returns what interp->result has after Tcl_ExprLong or a relative has failed. */
COMMAND(fieldAfterFailure) {
    const char* text = Tcl_GetString(objv[2]);
    long integer = 0;
    double real = 0;
    int truth = 0;
    if (isWord(objv[1], "long")) {
        Tcl_ExprLong(interp, text, &integer);
    } else if (isWord(objv[1], "double")) {
        Tcl_ExprDouble(interp, text, &real);
    } else if (isWord(objv[1], "boolean")) {
        Tcl_ExprBoolean(interp, text, &truth);
    } else {
        Tcl_Init(interp);
    }
    Tcl_SetObjResult(interp, Tcl_NewStringObj(interp->RESULT, -1));
    return TCL_OK;
}

/* errorOptionsAfter append|log|nothing command
 * Writes a message in the field, and returns the options of that error. */
COMMAND(errorOptionsAfter) {
    strcpy(interp->RESULT, "broken");
    Tcl_SetErrorLine(interp, 7);
    if (isWord(objv[1], "append")) {
        Tcl_AppendObjToErrorInfo(interp, objv[2]);
    } else if (isWord(objv[1], "log")) {
        const char* script = Tcl_GetString(objv[2]);
        Tcl_LogCommandInfo(interp, script, strchr(script, '\n') + 1, -1);
    }
    Tcl_Obj* options = Tcl_GetReturnOptions(interp, TCL_ERROR);
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, options);
    return TCL_OK;
}

EXTENSION({"appendInPlace", appendInPlace}, {"keepResultValue", keepResultValue}, {"steps", steps},
          {"raiseInBackground", raiseInBackground}, {"createInCallback", createInCallback},
          {"createStringSteps", createStringSteps}, {"heldValue", heldValue},
          {"freedResults", freedResults}, {"failInField", failInField},
          {"failInBackground", failInBackground}, {"evalParts", evalParts},
          {"fieldAfterFailure", fieldAfterFailure}, {"errorOptionsAfter", errorOptionsAfter})
