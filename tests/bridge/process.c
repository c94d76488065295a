/* Commands that test events, exit handlers and panics. */

#include "support.h"

#include <stdlib.h>

static void say(ClientData text) {
    puts(text);
    fflush(stdout);
}

static void exitInstead(ClientData status) {
    printf("exit procedure %d\n", (int)(long)status);
    exit(3);
}

static void panicInstead(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("panic procedure: ");
    vprintf(format, arguments);
    va_end(arguments);
    fflush(NULL);
    _exit(4);
}

COMMAND(handleExit) {
    static char withdrawn[] = "withdrawn";
    Tcl_CreateExitHandler(say, "first");
    Tcl_CreateExitHandler(say, withdrawn);
    Tcl_CreateExitHandler(say, "second");
    Tcl_CreateThreadExitHandler(say, "thread");
    Tcl_DeleteExitHandler(say, withdrawn);
    return TCL_OK;
}

COMMAND(replaceExit) {
    addInt(interp, Tcl_SetExitProc(exitInstead) == NULL);
    addInt(interp, Tcl_SetExitProc(exitInstead) == exitInstead);
    return TCL_OK;
}

COMMAND(replacePanic) {
    Tcl_SetPanicProc(panicInstead);
    return TCL_OK;
}

static void panicThroughList(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Tcl_PanicVA(format, arguments);
    va_end(arguments);
}

COMMAND(panicWithList) {
    panicThroughList("%s and %d%%", "text", 100);
    return TCL_OK;
}

typedef struct {
    Tcl_Event header;
    Tcl_Interp* interp;
    const char* name;
} Event;

static int serve(Tcl_Event* event, int flags UNUSED) {
    addText(((Event*)event)->interp, ((Event*)event)->name);
    return 1;
}

static void queue(Tcl_Interp* interp, const char* name, Tcl_QueuePosition position) {
    Event* event = (Event*)ckalloc(sizeof *event);
    *event = (Event){{serve, NULL}, interp, name};
    Tcl_QueueEvent(&event->header, position);
}

static int isNamed(Tcl_Event* event, ClientData name) {
    return event->proc == serve && strcmp(((Event*)event)->name, name) == 0;
}

static void onTimer(ClientData interp) {
    addText(interp, "timer");
}

static void onIdle(ClientData interp) {
    addText(interp, "idle");
}

static int onSignal(ClientData interp, Tcl_Interp* active UNUSED, int code) {
    addText(interp, "asynchronous");
    return code;
}

static void checkSource(ClientData interp, int flags UNUSED) {
    static int checks;
    if (++checks == 1) {
        queue(interp, "source", TCL_QUEUE_TAIL);
    }
}

/* Gives the order in which one event of each kind is served. */
COMMAND(runEvents) {
    queue(interp, "tail", TCL_QUEUE_TAIL);
    queue(interp, "withdrawn", TCL_QUEUE_TAIL);
    queue(interp, "mark", TCL_QUEUE_MARK);
    queue(interp, "head", TCL_QUEUE_HEAD);
    Tcl_DeleteEvents(isNamed, "withdrawn");
    Tcl_DoWhenIdle(onIdle, interp);
    Tcl_CreateTimerHandler(-1, onTimer, interp);
    Tcl_CreateEventSource(NULL, checkSource, interp);
    Tcl_AsyncHandler handler = Tcl_AsyncCreate(onSignal, interp);
    Tcl_AsyncMark(handler);
    while (Tcl_DoOneEvent(TCL_DONT_WAIT)) {
    }
    Tcl_AsyncDelete(handler);
    Tcl_DeleteEventSource(NULL, checkSource, interp);
    return TCL_OK;
}

/* Returns the system encoding after Tcl_Init has run in a new interpreter. */
COMMAND(encodingAfterInit) {
    Tcl_Interp* made = Tcl_CreateInterp();
    addInt(interp, Tcl_Init(made));
    Tcl_DeleteInterp(made);
    addText(interp, Tcl_GetEncodingName(NULL));
    return TCL_OK;
}

/* Registers the package "configured", whose values are in the encoding "identity". */
COMMAND(configure) {
    static const Tcl_Config values[] = {{"author", "Ren\xC3\xA9"}, {NULL, NULL}};
    Tcl_RegisterConfig(interp, "configured", values, "identity");
    return TCL_OK;
}

EXTENSION({"handleExit", handleExit}, {"replaceExit", replaceExit}, {"replacePanic", replacePanic},
          {"panicWithList", panicWithList}, {"runEvents", runEvents},
          {"encodingAfterInit", encodingAfterInit}, {"configure", configure})
