/* An 8.6 extension that uses each part of tclshim that keeps state or allocates. With ON_HEAP its
 * Tcl_ObjType is made at run time, and so is guarded rather than moved. */

#include "../bridge/support.h"

#include <stdlib.h>

static void freeCounter(Tcl_Obj* value) {
    ckfree(value->internalRep.otherValuePtr);
}

static void copyCounter(Tcl_Obj* source, Tcl_Obj* copy) {
    copy->internalRep.otherValuePtr =
        memcpy(ckalloc(sizeof(int)), source->internalRep.otherValuePtr, sizeof(int));
    copy->typePtr = source->typePtr;
}

static void updateCounterString(Tcl_Obj* value) {
    value->bytes = ckalloc(TCL_INTEGER_SPACE);
    value->length =
        snprintf(value->bytes, TCL_INTEGER_SPACE, "%d", *(int*)value->internalRep.otherValuePtr);
}

typedef struct {
    Tcl_ObjType type;
    long junk[3];
} Padded;

#define COUNTER_TYPE                                                                               \
    {                                                                                              \
        {"counter", freeCounter, copyCounter, updateCounterString, NULL}, {                        \
            -1, -1, -1                                                                             \
        }                                                                                          \
    }

#ifdef ON_HEAP
static Padded* counter;

__attribute__((constructor)) static void makeType(void) {
    counter = malloc(sizeof *counter);
    *counter = (Padded)COUNTER_TYPE;
}
#else
static const Padded fixed = COUNTER_TYPE;
#define counter (&fixed)
#endif

/* counter number */
COMMAND(newCounter) {
    Tcl_Obj* value = Tcl_NewObj();
    Tcl_InvalidateStringRep(value);
    int* number = value->internalRep.otherValuePtr = ckalloc(sizeof(int));
    *number = intOf(objv[1]);
    value->typePtr = &counter->type;
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* isCounter value */
COMMAND(isCounter) {
    addInt(interp, objv[1]->typePtr == &counter->type);
    return TCL_OK;
}

/* Each of these three leaves its argument with a Tcl_ObjType of tclshim's. */

COMMAND(units) {
    Tcl_GetUnicode(objv[1]);
    addInt(interp, Tcl_GetCharLength(objv[1]));
    return TCL_OK;
}

COMMAND(bytes) {
    int length = 0;
    Tcl_GetByteArrayFromObj(objv[1], &length);
    addInt(interp, length);
    return TCL_OK;
}

COMMAND(isAbsolute) {
    addInt(interp, Tcl_FSGetPathType(objv[1]) == TCL_PATH_ABSOLUTE);
    return TCL_OK;
}

static int closeSink(ClientData total, Tcl_Interp* interp UNUSED) {
    free(total);
    return 0;
}

static int writeSink(ClientData total, const char* text UNUSED, int size, int* error UNUSED) {
    *(int*)total += size;
    return size;
}

static int describeSink(ClientData total, Tcl_Interp* interp UNUSED, const char* name UNUSED,
                        Tcl_DString* value) {
    char digits[TCL_INTEGER_SPACE];
    Tcl_DStringAppend(value, digits, snprintf(digits, sizeof digits, "%d", *(int*)total));
    return TCL_OK;
}

static void watchSink(ClientData total UNUSED, int mask UNUSED) {}

/* A channel whose only option counts what it has been given. */
COMMAND(sink) {
    static const Tcl_ChannelType type = {.typeName = "sink",
                                         .version = TCL_CHANNEL_VERSION_2,
                                         .closeProc = closeSink,
                                         .outputProc = writeSink,
                                         .getOptionProc = describeSink,
                                         .watchProc = watchSink};
    int* total = calloc(1, sizeof *total);
    char name[32];
    snprintf(name, sizeof name, "sink%p", (void*)total);
    Tcl_RegisterChannel(interp, Tcl_CreateChannel(&type, name, total, TCL_WRITABLE));
    Tcl_SetResult(interp, name, TCL_VOLATILE);
    return TCL_OK;
}

static char* mirror(ClientData tag UNUSED, Tcl_Interp* interp, const char* name,
                    const char* element, int flags UNUSED) {
    Tcl_SetVar(interp, "::mirror", Tcl_GetVar2(interp, name, element, 0), 0);
    return NULL;
}

/* watch variable
 * Copies each of its values to ::mirror. */
COMMAND(watch) {
    return Tcl_TraceVar(interp, Tcl_GetString(objv[1]), TCL_TRACE_WRITES, mirror, NULL);
}

/* digest script
 * Takes it through a parse, a hash table, a regular expression, an encoding and a dynamic string.
 */
COMMAND(digest) {
    const char* script = Tcl_GetString(objv[1]);
    Tcl_Parse parse;
    Tcl_ParseCommand(interp, script, -1, 0, &parse);
    Tcl_HashTable table;
    Tcl_InitHashTable(&table, TCL_ONE_WORD_KEYS);
    for (int i = 0, isNew = 0; i < parse.numTokens; ++i) {
        Tcl_CreateHashEntry(&table, parse.tokenPtr[i].start, &isNew);
    }
    Tcl_Obj* pattern = Tcl_NewStringObj("\\s", -1);
    Tcl_RegExp expression = Tcl_GetRegExpFromObj(interp, pattern, TCL_REG_ADVANCED);
    Tcl_RegExpInfo match;
    Tcl_RegExpExecObj(interp, expression, objv[1], 0, -1, 0);
    Tcl_RegExpGetInfo(expression, &match);
    Tcl_Encoding encoding = Tcl_GetEncoding(interp, "utf-8");
    Tcl_DString external;
    Tcl_UtfToExternalDString(encoding, script, -1, &external);

    Tcl_Obj* summary = Tcl_ObjPrintf("%#o %ld %d", table.numEntries, match.matches[0].start,
                                     Tcl_DStringLength(&external));
    Tcl_SetResult(interp, strcpy(ckalloc(64), Tcl_GetString(summary)), TCL_DYNAMIC);
    Tcl_DecrRefCount(summary);
    Tcl_DStringFree(&external);
    Tcl_FreeEncoding(encoding);
    Tcl_DecrRefCount(pattern);
    Tcl_DeleteHashTable(&table);
    Tcl_FreeParse(&parse);
    return TCL_OK;
}

EXTENSION({"counter", newCounter}, {"isCounter", isCounter}, {"units", units}, {"bytes", bytes},
          {"isAbsolute", isAbsolute}, {"sink", sink}, {"watch", watch}, {"digest", digest})

DLLEXPORT int Subject_Unload(Tcl_Interp* interp, int flags UNUSED) {
    return Tcl_Eval(interp, "foreach name {counter isCounter units bytes isAbsolute sink watch "
                            "digest} {rename $name {}}");
}
