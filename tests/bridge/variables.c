/* Commands that test traces and linked variables. */

#include "support.h"

static Tcl_Obj* events;

static char* traced(ClientData tag, Tcl_Interp* interp, const char* name, const char* element,
                    int flags) {
    Tcl_ListObjAppendElement(
        NULL, events,
        Tcl_ObjPrintf("%ld %s %s %x", (long)tag, name, element != NULL ? element : "NULL", flags));
    /* The manual advises this for a trace that is to outlast its variable. */
    if ((long)tag == 1 && (flags & TCL_TRACE_DESTROYED) && !(flags & TCL_INTERP_DESTROYED)) {
        Tcl_TraceVar2(interp, name, element, TCL_GLOBAL_ONLY | TCL_TRACE_UNSETS, traced, tag);
    }
    return (long)tag == 2 ? "refused" : NULL;
}

static void commandTraced(ClientData tag UNUSED, Tcl_Interp* interp UNUSED, const char* before,
                          const char* after, int flags) {
    Tcl_ListObjAppendElement(
        NULL, events, Tcl_ObjPrintf("%s %s %x", before, after != NULL ? after : "NULL", flags));
}

/* Gives the addresses of a variable trace and a command trace. */
COMMAND(tracers) {
    addInt(interp, (Tcl_WideInt)traced);
    addInt(interp, (Tcl_WideInt)commandTraced);
    return TCL_OK;
}

/* Gives what the traces have seen since last asked. */
COMMAND(takeEvents) {
    if (events != NULL) {
        Tcl_SetObjResult(interp, events);
    }
    events = Tcl_NewObj();
    return TCL_OK;
}

/* withLink name type size script
 * Gives the script's result and then the linked bytes. */
COMMAND(withLink) {
    const char* name = Tcl_GetString(objv[1]);
    const int size = intOf(objv[3]);
    FENCED(bytes, size);
    memset(bytes, 0, size);
    if (Tcl_LinkVar(interp, name, bytes, intOf(objv[2])) != TCL_OK) {
        return TCL_ERROR;
    }
    const int code = Tcl_EvalObjEx(interp, objv[4], 0);
    if (intOf(objv[2]) == TCL_LINK_STRING) {
        addText(interp, *(char**)bytes);
    } else {
        addHex(interp, bytes, size);
        bytes[0] = 1;
    }
    Tcl_UpdateLinkedVar(interp, name);
    addText(interp, Tcl_GetVar(interp, name, TCL_GLOBAL_ONLY));
    Tcl_UnlinkVar(interp, name);
    return code;
}

EXTENSION({"tracers", tracers}, {"takeEvents", takeEvents}, {"withLink", withLink})
