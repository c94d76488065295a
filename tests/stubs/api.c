/* What the header's names mean in each width. */

#include <tclshim.h>

#include "tests/bridge/support.h"

typedef void Function(void);

/* In Tcl 9, a build without the UTF-16 layer refuses a binary that it sees use one of those slots.
 * So the number is hidden from it here, and such uses below are left out of that build. */
static Function* slotOf(int number) {
    static volatile int hidden;
    hidden = number;
    return SLOT(hidden, void, (void));
}

/* The registry's rows that count in UTF-16, or that only the UTF-16 layer serves. */
#define IF_LEGACY_none_compat16(row) row
#define IF_LEGACY_none_impl32(row)
#define IF_LEGACY_none_host(row)
#define IF_LEGACY_none_bridge(row)
#define IF_LEGACY_none_loader(row)
#define IF_LEGACY_none_as(slot) IF_LEGACY_none_host
#define IF_LEGACY_utf16_compat16(row) row
#define IF_LEGACY_utf16_host(row) row
#define IF_LEGACY_utf16_bridge(row) row

/* Gives each such function's name and number, and whether the name still means that slot. */
COMMAND(legacyNames) {
#if TCLSHIM_COMPAT16 || TCL_UTF_MAX > 3
#define TCLSHIM_WITHOUT_87
#define TCLSHIM_RESERVED(number)
#define TCLSHIM_SLOT(number, name, unit, on8, ...)                                                 \
    IF_LEGACY_##unit##_##on8((addText(interp, #name), addInt(interp, number),                      \
                              addInt(interp, (Function*)name == slotOf(number)));)
#include "abi/slots/public.def"
#endif
    return TCL_OK;
}

/* callSlot number: for a slot that is to panic before it looks at its arguments. */
COMMAND(callSlot) {
    slotOf(intOf(objv[1]))();
    return TCL_OK;
}

/* callInternalSlot number: the same, for the internal table. */
COMMAND(callInternalSlot) {
    void (*const* slots)(void) = (void (*const*)(void))tclStubsPtr->hooks->tclIntStubs + 2;
    slots[intOf(objv[1])]();
    return TCL_OK;
}

COMMAND(sizes) {
    addInt(interp, TCL_UTF_MAX);
    addInt(interp, sizeof(Tcl_UniChar));
    return TCL_OK;
}

/* counts value: by the names that TIP 622 gives to either width. */
COMMAND(counts) {
    addInt(interp, TclGetCharLength(objv[1]));
    addInt(interp, TclNumUtfChars(Tcl_GetString(objv[1]), -1));
    addInt(interp, TclGetUniChar(objv[1], 0));
    addValue(interp, TclGetRange(objv[1], 1, 1));
    addText(interp, TclUtfAtIndex(Tcl_GetString(objv[1]), 1));
    return TCL_OK;
}

/* char16s value */
COMMAND(char16s) {
#if TCLSHIM_COMPAT16
    GUARDED(Tcl_DString, units);
    Tcl_DStringInit(units);
    addInt(interp, Tcl_Char16Len(Tcl_UtfToChar16DString(Tcl_GetString(objv[1]), -1, units)));
    Tcl_DStringFree(units);
#endif
    return TCL_OK;
}

/* lower code */
COMMAND(lower) {
    addInt(interp, Tcl_UniCharToLower(intOf(objv[1])));
    return TCL_OK;
}

/* truth value: one of 8.7's functions that need Tcl 9. */
COMMAND(truth) {
    GUARDED(char, found);
    const int code = Tcl_GetBoolFromObj(interp, objv[1], TCL_NULL_OK, found);
    addInt(interp, code == TCL_OK ? *found : -1);
    return code;
}

/* needs version exact */
COMMAND(needs) {
    const char* actual = Tcl_InitStubs(interp, Tcl_GetString(objv[1]), intOf(objv[2]));
    if (actual != NULL) {
        addText(interp, actual);
    }
    return actual != NULL ? TCL_OK : TCL_ERROR;
}

static void freeText(char* text) {
    ckfree(text);
}

static char* copyOf(const char* text) {
    return strcpy(ckalloc(strlen(text) + 1), text);
}

/* An empty value, which with `hasForms` has been indexed. */
static Tcl_Obj* newTarget(int hasForms) {
    Tcl_Obj* value = Tcl_NewObj();
    if (hasForms) {
        TclGetUniChar(value, 0);
    }
    return value;
}

/* valuesOf bytes: what each function that makes a value makes of a terminated text. */
COMMAND(valuesOf) {
    const char* text = (const char*)Tcl_GetByteArrayFromObj(objv[1], NULL);
    addValue(interp, Tcl_NewStringObj(text, -1));
    addValue(interp, Tcl_ObjPrintf("%s", text));
    addValue(interp, Tcl_Format(interp, text, 0, NULL));
    for (int hasForms = 0; hasForms < 2; ++hasForms) {
        Tcl_Obj* made[6];
        Tcl_SetStringObj(made[0] = newTarget(hasForms), text, -1);
        Tcl_AppendToObj(made[1] = newTarget(hasForms), text, (int)strlen(text));
        Tcl_AppendStringsToObj(made[2] = newTarget(hasForms), "", text, NULL);
        Tcl_AppendLimitedToObj(made[3] = newTarget(hasForms), text, -1, 99, NULL);
        Tcl_AppendPrintfToObj(made[4] = newTarget(hasForms), "%.99s", text);
        Tcl_AppendFormatToObj(interp, made[5] = newTarget(hasForms), text, 0, NULL);
        for (size_t i = 0; i < COUNT(made); ++i) {
            addValue(interp, made[i]);
        }
    }
    return TCL_OK;
}

/* resultOf way bytes */
COMMAND(resultOf) {
    char* text = (char*)Tcl_GetByteArrayFromObj(objv[2], NULL);
    if (isWord(objv[1], "volatile")) {
        Tcl_SetResult(interp, text, TCL_VOLATILE);
    } else if (isWord(objv[1], "dynamic")) {
        Tcl_SetResult(interp, copyOf(text), TCL_DYNAMIC);
    } else if (isWord(objv[1], "custom")) {
        Tcl_SetResult(interp, copyOf(text), freeText);
    } else if (isWord(objv[1], "append")) {
        Tcl_AppendResult(interp, "", text, NULL);
    } else if (isWord(objv[1], "element")) {
        Tcl_AppendElement(interp, text);
    } else {
        GUARDED(Tcl_DString, string);
        Tcl_DStringInit(string);
        Tcl_DStringAppend(string, text, -1);
        Tcl_DStringResult(interp, string);
    }
    return TCL_OK;
}

/* concatenate first second */
COMMAND(concatenate) {
    Tcl_Obj* value = Tcl_DuplicateObj(objv[1]);
    Tcl_AppendObjToObj(value, objv[2]);
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/* limited text limit ?ellipsis? */
COMMAND(limited) {
    Tcl_AppendLimitedToObj(Tcl_GetObjResult(interp), Tcl_GetString(objv[1]), -1, intOf(objv[2]),
                           objc > 3 ? Tcl_GetString(objv[3]) : NULL);
    return TCL_OK;
}

/* formatted format ?argument ...? */
COMMAND(formatted) {
    Tcl_Obj* text = Tcl_Format(interp, Tcl_GetString(objv[1]), objc - 2, objv + 2);
    if (text != NULL) {
        Tcl_SetObjResult(interp, text);
    }
    return text != NULL ? TCL_OK : TCL_ERROR;
}

/* printed code text precision */
COMMAND(printed) {
    Tcl_SetObjResult(
        interp, Tcl_ObjPrintf("%2c|%.*s", intOf(objv[1]), intOf(objv[3]), Tcl_GetString(objv[2])));
    return TCL_OK;
}

/* readText channel how: appends a line or some characters to "é". Gives the count and the text. */
COMMAND(readText) {
    Tcl_Channel channel = Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL);
    Tcl_Obj* text = Tcl_NewStringObj("\xC3\xA9", -1);
    if (isWord(objv[2], "gets")) {
        GUARDED(Tcl_DString, line);
        Tcl_DStringInit(line);
        addInt(interp, Tcl_Gets(channel, line));
        Tcl_AppendToObj(text, Tcl_DStringValue(line), Tcl_DStringLength(line));
        Tcl_DStringFree(line);
    } else {
        addInt(interp, isWord(objv[2], "getsObj")
                           ? Tcl_GetsObj(channel, text)
                           : Tcl_ReadChars(channel, text, intOf(objv[2]), 1));
    }
    addValue(interp, text);
    return TCL_OK;
}

/* matched text pattern: by Tcl_RegExpRange. */
COMMAND(matched) {
    const char* text = Tcl_GetString(objv[1]);
    const char* start = NULL;
    const char* end = NULL;
    Tcl_RegExp regexp = Tcl_RegExpCompile(interp, Tcl_GetString(objv[2]));
    Tcl_RegExpExec(interp, regexp, text, text);
    for (int index = 0; Tcl_RegExpRange(regexp, index, &start, &end), start != NULL; ++index) {
        addValue(interp, Tcl_NewStringObj(start, (int)(end - start)));
    }
    return TCL_OK;
}

static void updatePoint(Tcl_Obj* value) {
    value->bytes = ckalloc(TCL_INTEGER_SPACE + 2);
    value->length = sprintf(value->bytes, "x %ld", value->internalRep.longValue);
}

/* A Tcl_ObjType with what Tcl 9 would take for a version and list procedures right after it. */
static const struct {
    Tcl_ObjType type;
    long junk[9];
} point = {{"point", NULL, NULL, updatePoint, NULL}, {-1, -1, -1, -1, -1, -1, -1, -1, -1}};

/* newPoint x */
COMMAND(newPoint) {
    Tcl_Obj* value = Tcl_NewObj();
    Tcl_InvalidateStringRep(value);
    value->typePtr = &point.type;
    value->internalRep.longValue = intOf(objv[1]);
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

COMMAND(isPoint) {
    addInt(interp, objv[1]->typePtr == &point.type);
    return TCL_OK;
}

EXTENSION({"legacyNames", legacyNames}, {"callSlot", callSlot},
          {"callInternalSlot", callInternalSlot}, {"sizes", sizes}, {"counts", counts},
          {"char16s", char16s}, {"lower", lower}, {"truth", truth}, {"needs", needs},
          {"newPoint", newPoint}, {"isPoint", isPoint}, {"valuesOf", valuesOf},
          {"resultOf", resultOf}, {"concatenate", concatenate}, {"limited", limited},
          {"formatted", formatted}, {"printed", printed}, {"readText", readText},
          {"matched", matched})
