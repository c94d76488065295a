/* What the header's names mean in each width. */

#include <tclshim.h>

#include "tests/adapters/support.h"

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
#define IF_LEGACY_none_stubs(row)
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

static void updatePoint(Tcl_Obj* value) {
    value->bytes = ckalloc(TCL_INTEGER_SPACE + 2);
    value->length = sprintf(value->bytes, "x %ld", value->internalRep.longValue);
}

/* A value type with what Tcl 9 would take for a version and list procedures right after it. */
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

EXTENSION({"legacyNames", legacyNames}, {"callSlot", callSlot}, {"sizes", sizes},
          {"counts", counts}, {"char16s", char16s}, {"lower", lower}, {"truth", truth},
          {"needs", needs}, {"newPoint", newPoint}, {"isPoint", isPoint})
