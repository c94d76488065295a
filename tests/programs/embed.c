/* A program that embeds Tcl 8.6. Its argument chooses one way of doing that. */
#include <tcl.h>

#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void show(Tcl_Interp* interp, const char* script) {
    const int code = Tcl_Eval(interp, script);
    printf("%d %s\n", code, Tcl_GetStringResult(interp));
    fflush(stdout);
}

static Tcl_Interp* initialised(void) {
    Tcl_Interp* interp = Tcl_CreateInterp();
    if (Tcl_Init(interp) != TCL_OK) {
        puts(Tcl_GetStringResult(interp));
        exit(1);
    }
    return interp;
}

static const char readPipe[] =
    "set f [open {|echo piped}]; fileevent $f readable {set l [gets $f]}\n"
    "vwait l; close $f; set l";

/* A Tcl_ObjType whose Tcl_Objs hold a number, and show it after a hash sign. */
static void updateTag(Tcl_Obj* value) {
    value->bytes = Tcl_Alloc(24);
    value->length = snprintf(value->bytes, 24, "#%ld", value->internalRep.longValue);
}

static struct {
    Tcl_ObjType type;
    long notZero; /* Tcl 9 would read this as the type's version. */
} tag = {{"tag", NULL, NULL, updateTag, NULL}, -1};
static const Tcl_ObjType* volatile tagTakenEarly;

static int tagCommand(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    Tcl_Obj* value = Tcl_NewObj();
    (void)data;
    switch (objc) { /* A fixed program has a table of addresses for this. */
    case 1:
        Tcl_InvalidateStringRep(value);
        value->typePtr = &tag.type;
        value->internalRep.longValue = 7;
        break;
    case 2:
        Tcl_SetIntObj(value, objv[1]->typePtr == tagTakenEarly);
        break;
    case 3:
        Tcl_SetIntObj(value, objv[2]->typePtr == &tag.type);
        break;
    case 4:
        Tcl_SetStringObj(value, objv[3]->typePtr->name, -1);
        break;
    case 5:
        Tcl_SetDoubleObj(value, 0.5);
        break;
    default:
        Tcl_SetLongObj(value, tag.notZero);
    }
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

static void ownType(void) {
    tagTakenEarly = &tag.type;
    Tcl_Interp* interp = Tcl_CreateInterp();
    Tcl_CreateObjCommand(interp, "tag", tagCommand, NULL, NULL);
    show(interp, "list [tag [tag]] [tag 1] [tag - [tag]] [tag - - [tag]] [llength [tag]] [tag]");
}

static void withoutInit(void) {
    Tcl_Interp* interp = Tcl_CreateInterp();
    puts(Tcl_GetVar(interp, "tcl_version", TCL_GLOBAL_ONLY));
    show(interp,
         "list [info tclversion] [package require Tcl 8.5] [expr 010] [info exists tcl_library]");
}

static void systemEncoding(void) {
    show(initialised(), "puts \\u2660; encoding system");
    Tcl_FindExecutable(NULL);
    show(initialised(), "encoding system");
}

static void ownLibrary(void) {
    setenv("TCL_LIBRARY", "/usr/share/tcltk/tcl8.6", 1);
    Tcl_Interp* interp = Tcl_CreateInterp();
    Tcl_SetVar(interp, "tcl_library", getenv("TCL_LIBRARY"), TCL_GLOBAL_ONLY);
    printf("%d\n", Tcl_Init(interp));
    show(interp, "interp eval [interp create] {clock format 0 -gmt 1 -format %Y}");
}

static int startStatic(Tcl_Interp* interp) {
    Tcl_CreateObjCommand(interp, "tag", tagCommand, NULL, NULL);
    return Tcl_PkgProvide(interp, "Tag", "1.0");
}

static void staticPackage(void) {
    Tcl_StaticPackage(NULL, "Tag", startStatic, startStatic);
    show(initialised(),
         "interp create -safe s; load {} Tag s; load {} tag; list [tag] [s eval tag]");
}

static void* startNotifier(void) {
    Tcl_DString text; /* A notifier may call Tcl while Tcl is starting. */
    Tcl_DStringInit(&text);
    puts(Tcl_DStringAppend(&text, "notifier started", -1));
    return NULL;
}

static int waitForEvent(const Tcl_Time* time) {
    static int hasWaited;
    if (!hasWaited++) {
        puts("notifier waits");
    }
    return usleep(time != NULL ? (unsigned)time->usec : 0);
}

static void ignore(void* data) {
    (void)data;
}

static void ownNotifier(void) {
    Tcl_NotifierProcs procedures = {.waitForEventProc = waitForEvent,
                                    .initNotifierProc = startNotifier,
                                    .finalizeNotifierProc = ignore,
                                    .alertNotifierProc = ignore};
    Tcl_GetVersion(NULL, NULL, NULL, NULL);
    Tcl_SetNotifier(&procedures);
    show(initialised(), "after 20 {set done yes}; vwait done; set done");
}

static int hasArrived;

static int arrive(Tcl_Event* event, int flags) {
    (void)event, (void)flags;
    return hasArrived = 1;
}

static void runThread(void* mainThread) {
    Tcl_Interp* interp = initialised();
    show(interp, readPipe);
    Tcl_DeleteInterp(interp);
    Tcl_Event* event = (Tcl_Event*)Tcl_Alloc(sizeof *event);
    event->proc = arrive;
    Tcl_ThreadQueueEvent(mainThread, event, TCL_QUEUE_TAIL);
    Tcl_ThreadAlert(mainThread);
    Tcl_ExitThread(3);
}

static void threads(void) {
    Tcl_FindExecutable(NULL);
    Tcl_ThreadId thread = NULL;
    Tcl_CreateThread(&thread, runThread, Tcl_GetCurrentThread(), 0, TCL_THREAD_JOINABLE);
    while (!hasArrived) {
        Tcl_DoOneEvent(0);
    }
    int code = 0;
    Tcl_JoinThread(thread, &code);
    printf("joined %d\n", code);
}

/* The child closes a channel that its parent goes on watching, and then every other descriptor. */
static void daemonise(void) {
    Tcl_Interp* interp = initialised();
    show(interp, "lassign [chan pipe] from to; fileevent $from readable {set got [gets $from]}");
    if (fork() == 0) {
        show(interp, "close $from; close $to");
        for (int fd = 3; fd < 64; ++fd) {
            close(fd);
        }
        show(interp, readPipe);
        _exit(0);
    }
    wait(NULL);
    show(interp, "puts $to kept; flush $to; vwait got; set got");
}

static void sayGoodbye(void* text) {
    puts(text);
}

static void finalise(void) {
    Tcl_FindExecutable(NULL);
    Tcl_CreateExitHandler(sayGoodbye, "finalised");
    Tcl_Interp* interp = initialised();
    show(interp, readPipe);
    show(interp, "fconfigure stdout -buffering full; puts -nonewline {flushed }");
    Tcl_Finalize();
    puts("goes on");
}

struct passwd* TclpGetPwUid(uid_t user);

static void outsideTables(void) {
    Tcl_FindExecutable(NULL);
    Tcl_DString text;
    Tcl_DStringInit(&text);
    Tcl_GetMemoryInfo(&text);
    printf("%s %d\n", TclpGetPwUid(0)->pw_name, strstr(Tcl_DStringValue(&text), "shared") != NULL);
}

static int startShell(Tcl_Interp* interp) {
    return Tcl_Init(interp) == TCL_OK ? startStatic(interp) : TCL_ERROR;
}

#undef Tcl_Main
void Tcl_Main(int argc, char** argv, Tcl_AppInitProc* appInit);

int main(int argc, char** argv) {
    static const struct {
        const char* name;
        void (*run)(void);
    } ways[] = {{"own-type", ownType},        {"without-init", withoutInit},
                {"own-library", ownLibrary},  {"static-package", staticPackage},
                {"encoding", systemEncoding}, {"notifier", ownNotifier},
                {"threads", threads},         {"daemon", daemonise},
                {"finalise", finalise},       {"outside-tables", outsideTables}};
    for (size_t i = 0; argc > 1 && i < sizeof ways / sizeof *ways; ++i) {
        if (strcmp(argv[1], ways[i].name) == 0) {
            ways[i].run();
            return 0;
        }
    }
    Tcl_Main(argc, argv, startShell);
}
