/* Commands that test regular expressions. tests/stubs builds this file too, as both a UTF-16 and a
 * UTF-32 caller. */

#include "support.h"

typedef void RangeProc(Tcl_RegExp, int, int*, int*);
extern const struct TclIntStubs* tclIntStubsPtr;

static Tcl_RegExp compile(Tcl_Obj* pattern, int flags) {
    Tcl_RegExp regexp = Tcl_GetRegExpFromObj(NULL, pattern, TCL_REG_ADVANCED | flags);
    if (regexp == NULL) {
        Tcl_Panic("bad pattern %s", Tcl_GetString(pattern));
    }
    return regexp;
}

static Tcl_Obj* textOf(Tcl_Obj* value, int offset, Tcl_RegExpIndices range) {
    return range.start >= range.end
               ? Tcl_NewObj()
               : Tcl_GetRange(value, offset + (int)range.start, offset + (int)range.end - 1);
}

/* Adds the start, end and text of each range of the last match. */
static void addRanges(Tcl_Interp* interp, Tcl_RegExp regexp, Tcl_Obj* value, int offset) {
    GUARDED(Tcl_RegExpInfo, info);
    Tcl_RegExpGetInfo(regexp, info);
    for (int i = 0; i <= info->nsubs; ++i) {
        addInt(interp, info->matches[i].start);
        addInt(interp, info->matches[i].end);
        addValue(interp, textOf(value, offset, info->matches[i]));
    }
}

/* match value offset pattern ...
 * Matches every pattern first, and only then asks for the ranges of each, so that each Tcl_RegExp
 * must remember its own match. */
COMMAND(match) {
    int found[8] = {0};
    const int offset = intOf(objv[2]);
    for (int i = 3; i < objc; ++i) {
        found[i] = Tcl_RegExpExecObj(interp, compile(objv[i], 0), objv[1], offset, -1, 0);
    }
    for (int i = 3; i < objc; ++i) {
        if (found[i] == 1) {
            addRanges(interp, compile(objv[i], 0), objv[1], offset);
        }
    }
    return TCL_OK;
}

/* matchText value pattern: matches the string representation, with Tcl_RegExpExec. */
COMMAND(matchText) {
    Tcl_RegExp regexp = compile(objv[2], 0);
    const char* text = Tcl_GetString(objv[1]);
    if (Tcl_RegExpExec(interp, regexp, text, text) == 1) {
        addRanges(interp, regexp, objv[1], 0);
    }
    return TCL_OK;
}

/* matchBytes value pattern: returns the bytes from where Tcl_RegExpRange says that the match starts
 * to the end of the string representation. */
COMMAND(matchBytes) {
    Tcl_RegExp regexp = compile(objv[2], 0);
    const char* start = NULL;
    const char* end = NULL;
    Tcl_GetCharLength(objv[1]);
    Tcl_RegExpExecObj(interp, regexp, objv[1], 0, -1, 0);
    Tcl_RegExpRange(regexp, 0, &start, &end);
    addHex(interp, start, (int)(objv[1]->bytes + objv[1]->length - start));
    return TCL_OK;
}

/* matchPart value pattern: gives the result, and where a match might start given more text. */
COMMAND(matchPart) {
    GUARDED(Tcl_RegExpInfo, info);
    Tcl_RegExp regexp = compile(objv[2], TCL_REG_CANMATCH);
    addInt(interp, Tcl_RegExpExecObj(interp, regexp, objv[1], 0, 1, 0));
    Tcl_RegExpGetInfo(regexp, info);
    addInt(interp, info->extendStart);
    return TCL_OK;
}

/* internalRange value pattern index: returns the range that TclRegExpRangeUniChar gives. */
COMMAND(internalRange) {
    GUARDED(int, start);
    GUARDED(int, end);
    Tcl_RegExp regexp = compile(objv[2], TCL_REG_CANMATCH);
    Tcl_RegExpExecObj(interp, regexp, objv[1], 0, -1, 0);
    ((RangeProc* const*)tclIntStubsPtr)[2 + 151](regexp, intOf(objv[3]), start, end);
    addInt(interp, *start);
    addInt(interp, *end);
    return TCL_OK;
}

/* scanAll value pattern: gives the text of every match, none of which may be empty. */
COMMAND(scanAll) {
    GUARDED(Tcl_RegExpInfo, info);
    Tcl_RegExp regexp = compile(objv[2], 0);
    for (int offset = 0; Tcl_RegExpExecObj(interp, regexp, objv[1], offset, 1, 0) == 1;
         offset += (int)info->matches[0].end) {
        Tcl_RegExpGetInfo(regexp, info);
        addValue(interp, textOf(objv[1], offset, info->matches[0]));
    }
    return TCL_OK;
}

/* matchChanging pattern how first second
 * Matches a Tcl_Obj that holds `first`, and matches it again after `second` has replaced that
 * string or been appended to it. */
COMMAND(matchChanging) {
    Tcl_RegExp regexp = compile(objv[1], 0);
    Tcl_Obj* value = Tcl_DuplicateObj(objv[3]);
    Tcl_IncrRefCount(value);
    for (int pass = 0; pass < 2; ++pass) {
        Tcl_GetCharLength(value);
        Tcl_RegExpExecObj(interp, regexp, value, 0, -1, 0);
        addRanges(interp, regexp, value, 0);
        if (isWord(objv[2], "string")) {
            Tcl_SetStringObj(value, Tcl_GetString(objv[4]), -1);
        } else if (isWord(objv[2], "unicode")) {
            Tcl_SetUnicodeObj(value, Tcl_GetUnicode(objv[4]), -1);
        } else {
            Tcl_AppendUnicodeToObj(value, Tcl_GetUnicode(objv[4]), -1);
        }
    }
    Tcl_DecrRefCount(value);
    return TCL_OK;
}

EXTENSION({"match", match}, {"matchText", matchText}, {"matchBytes", matchBytes},
          {"matchPart", matchPart}, {"internalRange", internalRange}, {"scanAll", scanAll},
          {"matchChanging", matchChanging})
