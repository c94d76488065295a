/* Commands that test each way to create a command, Tcl_CmdInfo, math functions and the parsing of
 * arguments. */

#include "support.h"

#include <errno.h>
#include <math.h>

static Tcl_Obj* deleted;

static void noteDeletion(ClientData tag) {
    Tcl_ListObjAppendElement(NULL, deleted, Tcl_NewWideIntObj((long)tag));
}

COMMAND(takeDeleted) {
    if (deleted != NULL) {
        Tcl_SetObjResult(interp, deleted);
    }
    deleted = Tcl_NewObj();
    return TCL_OK;
}

static int withStrings(ClientData tag, Tcl_Interp* interp, int argc, const char* argv[]) {
    snprintf(interp->resultDontUse, TCL_RESULT_SIZE, "strings %ld %d %s %d", (long)tag, argc,
             argv[argc - 1], argv[argc] == NULL);
    return TCL_OK;
}

COMMAND(withValues) {
    if (isWord(objv[objc - 1], "vanish")) {
        Tcl_DeleteCommand(interp, Tcl_GetString(objv[0]));
    }
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("values %ld %d", (long)data, objc));
    return TCL_OK;
}

COMMAND(withoutRecursion) {
    return Tcl_NREvalObj(interp, objv[1], 0);
}

COMMAND(withRecursion) {
    return Tcl_NRCallObjProc(interp, withoutRecursion, data, objc, objv);
}

/* create kind name tag */
COMMAND(create) {
    const char* name = Tcl_GetString(objv[2]);
    ClientData tag = (ClientData)wideOf(objv[3]);
    Tcl_Command token = NULL;
    if (isWord(objv[1], "strings")) {
        token = Tcl_CreateCommand(interp, name, withStrings, tag, noteDeletion);
    } else if (isWord(objv[1], "values")) {
        token = Tcl_CreateObjCommand(interp, name, withValues, tag, noteDeletion);
    } else {
        token =
            Tcl_NRCreateCommand(interp, name, withRecursion, withoutRecursion, tag, noteDeletion);
    }
    addText(interp, Tcl_GetCommandName(interp, token));
    return TCL_OK;
}

/* inspect name */
COMMAND(inspect) {
    GUARDED(Tcl_CmdInfo, info);
    if (Tcl_GetCommandInfo(interp, Tcl_GetString(objv[1]), info)) {
        addInt(interp, info->isNativeObjectProc);
        addText(interp, info->namespacePtr->fullName);
        addInt(interp, info->objProc == withValues ? (long)info->objClientData : -1);
        addInt(interp, info->proc == withStrings ? (long)info->clientData : -1);
        addInt(interp, info->deleteProc == noteDeletion ? (long)info->deleteData : -1);
    } else {
        addInt(interp, Tcl_SetCommandInfo(interp, Tcl_GetString(objv[1]), info));
        addInt(interp, Tcl_GetCommandInfoFromToken(NULL, info));
        addInt(interp, Tcl_SetCommandInfoFromToken(NULL, info));
    }
    return TCL_OK;
}

/* callDirectly kind name ?word ...?
 * Calls the objProc in a command's Tcl_CmdInfo if `kind` is "values", and otherwise its proc. */
COMMAND(callDirectly) {
    GUARDED(Tcl_CmdInfo, info);
    Tcl_GetCommandInfoFromToken(Tcl_GetCommandFromObj(interp, objv[2]), info);
    if (isWord(objv[1], "values")) {
        return info->objProc(info->objClientData, interp, objc - 2, objv + 2);
    }
    const char* argv[8] = {NULL};
    for (int i = 2; i < objc; ++i) {
        argv[i - 2] = Tcl_GetString(objv[i]);
    }
    return info->proc(info->clientData, interp, objc - 2, argv);
}

static Tcl_CmdInfo original;

COMMAND(wrapper) {
    const int code = original.objProc(original.objClientData, interp, objc, objv);
    Tcl_AppendResult(interp, " wrapped", NULL);
    return code;
}

/* change name how
 * Edits the command's Tcl_CmdInfo in the way that `how` names, and calls Tcl_SetCommandInfo. */
COMMAND(change) {
    GUARDED(Tcl_CmdInfo, info);
    const char* name = Tcl_GetString(objv[1]);
    Tcl_GetCommandInfo(interp, name, info);
    if (isWord(objv[2], "wrap")) {
        original = *info;
        info->objProc = wrapper;
    } else if (isWord(objv[2], "restore")) {
        *info = original;
    } else if (isWord(objv[2], "strings")) {
        info->objProc = NULL;
        info->proc = withStrings;
        info->clientData = (ClientData)20;
    } else if (isWord(objv[2], "deletion")) {
        info->deleteProc = noteDeletion;
        info->deleteData = (ClientData)21;
    }
    addInt(interp, Tcl_SetCommandInfo(interp, name, info));
    return TCL_OK;
}

/* A math function that returns its first argument. The integer 13 makes it fail, and a negative
 * double makes it set errno. */
static int echoNumber(ClientData tag UNUSED, Tcl_Interp* interp, Tcl_Value* arguments,
                      Tcl_Value* result) {
    *result = arguments[0];
    if (result->type == TCL_INT && result->intValue == 13) {
        Tcl_SetResult(interp, "unlucky", TCL_STATIC);
        return TCL_ERROR;
    }
    if (result->type == TCL_DOUBLE && result->doubleValue < 0) {
        errno = result->doubleValue < -2 ? EDOM : ERANGE;
        result->doubleValue = result->doubleValue < -1 ? 1 : HUGE_VAL;
    }
    return TCL_OK;
}

/* createFunction name type */
COMMAND(createFunction) {
    Tcl_ValueType types[] = {intOf(objv[2]), TCL_EITHER};
    Tcl_CreateMathFunc(interp, Tcl_GetString(objv[1]), 2, types, echoNumber, (ClientData)5);
    return TCL_OK;
}

/* inspectFunction name */
COMMAND(inspectFunction) {
    int count = 0;
    Tcl_ValueType* types = NULL;
    Tcl_MathProc* procedure = NULL;
    ClientData tag = NULL;
    if (Tcl_GetMathFuncInfo(interp, Tcl_GetString(objv[1]), &count, &types, &procedure, &tag)) {
        return TCL_ERROR;
    }
    addInt(interp, count);
    addInt(interp, procedure == echoNumber);
    addInt(interp, (long)tag);
    for (int i = 0; i < count; ++i) {
        addInt(interp, types[i]);
    }
    return TCL_OK;
}

/* choose slot flags value
 * Looks the value up with Tcl_GetIndexFromObj if `slot` is "plain", and otherwise with
 * Tcl_GetIndexFromObjStruct. Returns the bytes of the index. */
COMMAND(choose) {
    static const char* const names[] = {"apple", "apricot", "berry", "", NULL};
    FENCED(index, sizeof(int));
    const int code = isWord(objv[1], "plain")
                         ? tclStubsPtr->tcl_GetIndexFromObj(interp, objv[3], names, "fruit",
                                                            intOf(objv[2]), (int*)index)
                         : Tcl_GetIndexFromObjStruct(interp, objv[3], names, 2 * sizeof *names,
                                                     "fruit", intOf(objv[2]), (int*)index);
    if (code == TCL_OK) {
        addHex(interp, index, sizeof(int));
    }
    return code;
}

static int takeTwo(ClientData tag, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv, void* sum) {
    if (objc < 2) {
        Tcl_SetResult(interp, "two are needed", TCL_STATIC);
        return -1;
    }
    *(int*)sum = (int)(long)tag + intOf(objv[0]) + intOf(objv[1]);
    return objc - 2;
}

COMMAND(parseOptions) {
    GUARDED(int, count);
    GUARDED(int, number);
    GUARDED(int, sum);
    GUARDED(int, rest);
    *number = *sum = *rest = 0;
    double ratio = 0.5;
    const Tcl_ArgvInfo options[] = {
        {TCL_ARGV_FLOAT, "-ratio", NULL, &ratio, "a ratio", NULL},
        {TCL_ARGV_INT, "-number", NULL, number, "a number", NULL},
        {TCL_ARGV_GENFUNC, "-sum", takeTwo, sum, "two", (ClientData)100},
        {TCL_ARGV_REST, "--", NULL, rest, "the rest", NULL},
        TCL_ARGV_AUTO_HELP,
        TCL_ARGV_TABLE_END};
    Tcl_Obj** left = NULL;
    *count = objc;
    if (Tcl_ParseArgsObjv(interp, options, count, objv, &left) != TCL_OK) {
        return TCL_ERROR;
    }
    addValue(interp, Tcl_NewListObj(*count, left));
    addInt(interp, *number);
    addInt(interp, *sum);
    addInt(interp, *rest);
    addValue(interp, Tcl_NewDoubleObj(ratio));
    ckfree(left);
    return TCL_OK;
}

static void noteCommand(ClientData list, Tcl_Interp* interp, int level UNUSED, char* command,
                        Tcl_CmdProc* procedure, ClientData tag, int argc, const char* argv[]) {
    Tcl_CmdInfo info;
    Tcl_GetCommandInfo(interp, argv[0], &info);
    Tcl_ListObjAppendElement(NULL, list,
                             Tcl_ObjPrintf("%s %d %d %d", command, argc, procedure != NULL,
                                           procedure == info.proc && tag == info.clientData));
}

/* underTrace script
 * Returns what a trace of Tcl_CreateTrace is told of each command. */
COMMAND(underTrace) {
    Tcl_Obj* list = Tcl_NewObj();
    Tcl_Trace trace = Tcl_CreateTrace(interp, 0, noteCommand, list);
    Tcl_EvalObjEx(interp, objv[1], 0);
    Tcl_DeleteTrace(interp, trace);
    Tcl_SetObjResult(interp, list);
    return TCL_OK;
}

EXTENSION({"takeDeleted", takeDeleted}, {"create", create}, {"inspect", inspect},
          {"callDirectly", callDirectly}, {"change", change}, {"createFunction", createFunction},
          {"inspectFunction", inspectFunction}, {"choose", choose}, {"parseOptions", parseOptions},
          {"underTrace", underTrace})
