/* Commands that test Tcl_ParseCommand and the other parsing functions. */

#include "support.h"

static void addParse(Tcl_Interp* interp, const Tcl_Parse* parse, const char* start) {
    for (const Tcl_Token* token = parse->tokenPtr; token < parse->tokenPtr + parse->numTokens;
         ++token) {
        addValue(interp, Tcl_ObjPrintf("%d:%d+%d/%d", token->type, (int)(token->start - start),
                                       token->size, token->numComponents));
    }
}

static int parseAs(Tcl_Interp* interp, Tcl_Obj* kind, const char* text, int length,
                   Tcl_Parse* parse, int appends, const char** end) {
    if (isWord(kind, "braces")) {
        return Tcl_ParseBraces(interp, text, length, parse, appends, end);
    }
    if (isWord(kind, "quotes")) {
        return Tcl_ParseQuotedString(interp, text, length, parse, appends, end);
    }
    if (isWord(kind, "variable")) {
        return Tcl_ParseVarName(interp, text, length, parse, appends);
    }
    if (isWord(kind, "expression")) {
        return Tcl_ParseExpr(interp, text, length, parse);
    }
    return Tcl_ParseCommand(interp, text, length, isWord(kind, "nested"), parse);
}

/* parse kind text length times
 * Parses the text `times` times into one Tcl_Parse. After the first time it asks for the tokens to
 * be appended. */
COMMAND(parseText) {
    GUARDED(Tcl_Parse, parse);
    const char* text = Tcl_GetString(objv[2]);
    const char* end = text;
    int code = TCL_OK;
    for (int time = 0; time < intOf(objv[4]) && code == TCL_OK; ++time) {
        code = parseAs(interp, objv[1], text, intOf(objv[3]), parse, time > 0, &end);
    }
    Tcl_Obj* message = Tcl_GetObjResult(interp);
    Tcl_SetObjResult(interp, Tcl_NewListObj(1, &message));
    addInt(interp, code);
    addInt(interp, end - text);
    if (code != TCL_OK) {
        addInt(interp, parse->errorType);
        addInt(interp, parse->incomplete);
        return TCL_OK;
    }
    if (isWord(objv[1], "command") || isWord(objv[1], "nested")) {
        addInt(interp, parse->commentSize > 0 ? parse->commentStart - text : -1);
        addInt(interp, parse->commentSize);
        addInt(interp, parse->commandStart - text);
        addInt(interp, parse->commandSize);
        addInt(interp, parse->numWords);
        addInt(interp, parse->term - text);
    }
    addParse(interp, parse, text);
    Tcl_FreeParse(parse);
    return TCL_OK;
}

/* substitute how text */
COMMAND(substitute) {
    GUARDED(Tcl_Parse, parse);
    Tcl_ParseQuotedString(interp, Tcl_GetString(objv[2]), -1, parse, 0, NULL);
    int code = TCL_ERROR;
    if (isWord(objv[1], "standard")) {
        code = Tcl_EvalTokensStandard(interp, parse->tokenPtr, parse->numTokens);
    } else {
        Tcl_Obj* value = Tcl_EvalTokens(interp, parse->tokenPtr, parse->numTokens);
        if (value != NULL) {
            addValue(interp, value);
            Tcl_DecrRefCount(value);
            code = TCL_OK;
        }
    }
    Tcl_FreeParse(parse);
    return code;
}

EXTENSION({"parse", parseText}, {"substitute", substitute})
