/* Commands that test the event queue, in an extension that makes a Tcl_ObjType at run time. What
 * tclshim does to guard such a type must not pass for an event. */

#include "support.h"

#include <stdlib.h>

static int servedCount;

static int countEvent(Tcl_Event* event UNUSED, int flags UNUSED) {
    ++servedCount;
    return 1;
}

COMMAND(registerHeapType) {
    static Tcl_ObjType* type;
    type = calloc(1, sizeof *type);
    type->name = "on the heap";
    Tcl_RegisterObjType(type);
    return TCL_OK;
}

/* serveTwice event|all|one
 * Queues an event, and calls Tcl_ServiceEvent, Tcl_ServiceAll or Tcl_DoOneEvent twice. Returns the
 * result of each call, and how many events had been served after it. */
COMMAND(serveTwice) {
    const int isAll = isWord(objv[1], "all");
    const int isOne = isWord(objv[1], "one");
    Tcl_Event* event = (Tcl_Event*)ckalloc(sizeof *event);
    event->proc = countEvent;
    Tcl_QueueEvent(event, TCL_QUEUE_TAIL);
    servedCount = 0;
    for (int i = 0; i < 2; ++i) {
        addInt(interp, isAll   ? Tcl_ServiceAll()
                       : isOne ? Tcl_DoOneEvent(TCL_DONT_WAIT)
                               : Tcl_ServiceEvent(0));
        addInt(interp, servedCount);
    }
    return TCL_OK;
}

EXTENSION({"registerHeapType", registerHeapType}, {"serveTwice", serveTwice})
