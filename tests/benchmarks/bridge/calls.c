/* Times common Tcl functions, each in a tight loop of its own. This one source is built for Tcl 8.6
 * and for Tcl 9, and calls.tcl compares the builds.
 *
 *   calls::names            returns the name of each loop
 *   calls::run NAME COUNT   runs that loop COUNT times, and returns the CPU time in nanoseconds and
 *                           a checksum, which must be the same in every build
 */

#include <tcl.h>

#include <string.h>
#include <time.h>

/* What the loops work on. It is made before the clock starts. */
typedef struct {
    Tcl_Interp* interp;
    Tcl_Obj* word;
    Tcl_Obj* number;
    Tcl_Obj* list;
    Tcl_Encoding utf8;
} Inputs;

/* A loop that appends empties its string after this many elements, so that the string stays short.
 */
enum { elementsPerList = 8 };

static const Tcl_ObjType staticType = {.name = "own"};
#ifdef ALLOCATED_OBJ_TYPE /* The loader cannot move this one, so it guards each use of typePtr. */
static const Tcl_ObjType* ownType;
#else
#define ownType (&staticType)
#endif

/* This loop calls nothing. It stores a typePtr and then tests it, as a conversion does. */
static long useTypePtr(const Inputs* inputs, int count) {
    long sum = 0;
    Tcl_Obj* made = Tcl_NewObj();
    volatile Tcl_Obj* used = made;
    (void)inputs;
    Tcl_IncrRefCount(made);
    for (int i = 0; i < count; ++i) {
        used->typePtr = ownType;
        sum += used->typePtr == ownType;
    }
    Tcl_DecrRefCount(made);
    return sum;
}

static long getString(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        sum += Tcl_GetString(inputs->word)[0];
    }
    return sum;
}

static long newStringObj(const Inputs* inputs, int count) {
    long sum = 0;
    (void)inputs;
    for (int i = 0; i < count; ++i) {
        Tcl_Obj* made = Tcl_NewStringObj("hello, world", -1);
        Tcl_IncrRefCount(made);
        sum += made->length;
        Tcl_DecrRefCount(made);
    }
    return sum;
}

static long getIntFromObj(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        int number = 0;
        Tcl_GetIntFromObj(inputs->interp, inputs->number, &number);
        sum += number;
    }
    return sum;
}

static long listObjIndex(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        Tcl_Obj* element = NULL;
        Tcl_ListObjIndex(inputs->interp, inputs->list, i & 1, &element);
        sum += element == inputs->word;
    }
    return sum;
}

static long setVar2Ex(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        sum += Tcl_SetVar2Ex(inputs->interp, "word", NULL, inputs->word, TCL_GLOBAL_ONLY) != NULL;
    }
    return sum;
}

static long setObjResult(const Inputs* inputs, int count) {
    for (int i = 0; i < count; ++i) {
        Tcl_SetObjResult(inputs->interp, inputs->word);
    }
    return Tcl_GetObjResult(inputs->interp)->length;
}

static long getStringResult(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        Tcl_SetObjResult(inputs->interp, inputs->word);
        sum += Tcl_GetStringResult(inputs->interp)[0];
    }
    return sum;
}

static long setResult(const Inputs* inputs, int count) {
    char text[] = "hello, world";
    for (int i = 0; i < count; ++i) {
        Tcl_SetResult(inputs->interp, text, TCL_VOLATILE);
    }
    return (long)strlen(Tcl_GetStringResult(inputs->interp));
}

static long externalToUtfDString(const Inputs* inputs, int count) {
    long sum = 0;
    for (int i = 0; i < count; ++i) {
        Tcl_DString text;
        Tcl_ExternalToUtfDString(inputs->utf8, "hello, world", -1, &text);
        sum += Tcl_DStringLength(&text);
        Tcl_DStringFree(&text);
    }
    return sum;
}

static long objPrintf(const Inputs* inputs, int count) {
    long sum = 0;
    (void)inputs;
    for (int i = 0; i < count; ++i) {
        Tcl_Obj* made = Tcl_ObjPrintf("%s number %d", "item", i);
        Tcl_IncrRefCount(made);
        sum += made->length;
        Tcl_DecrRefCount(made);
    }
    return sum;
}

static long appendElement(const Inputs* inputs, int count) {
    for (int i = 0; i < count; ++i) {
        if (i % elementsPerList == 0) {
            Tcl_ResetResult(inputs->interp);
        }
        Tcl_AppendElement(inputs->interp, "two words");
    }
    return (long)strlen(Tcl_GetStringResult(inputs->interp));
}

static long dStringAppendElement(const Inputs* inputs, int count) {
    long sum = 0;
    Tcl_DString text;
    (void)inputs;
    Tcl_DStringInit(&text);
    for (int i = 0; i < count; ++i) {
        if (i % elementsPerList == 0) {
            Tcl_DStringSetLength(&text, 0);
        }
        Tcl_DStringAppendElement(&text, "two words");
        sum += Tcl_DStringLength(&text);
    }
    Tcl_DStringFree(&text);
    return sum;
}

typedef struct {
    const char* name;
    long (*run)(const Inputs* inputs, int count);
} Loop;

static const Loop loops[] = {
    {"Tcl_GetString", getString},
    {"Tcl_NewStringObj", newStringObj},
    {"Tcl_GetIntFromObj", getIntFromObj},
    {"Tcl_ListObjIndex", listObjIndex},
    {"Tcl_SetVar2Ex", setVar2Ex},
    {"Tcl_SetObjResult", setObjResult},
    {"Tcl_GetStringResult", getStringResult},
    {"Tcl_SetResult", setResult},
    {"Tcl_ExternalToUtfDString", externalToUtfDString},
    {"Tcl_ObjPrintf", objPrintf},
    {"Tcl_AppendElement", appendElement},
    {"Tcl_DStringAppendElement", dStringAppendElement},
    {"typePtr", useTypePtr},
    {NULL, NULL},
};

/* CPU time leaves out the time in which other processes had the core. */
static Tcl_WideInt cpuNanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (Tcl_WideInt)now.tv_sec * 1000000000 + now.tv_nsec;
}

static int namesCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    (void)data;
    (void)objc;
    (void)objv;
    for (const Loop* loop = loops; loop->name != NULL; ++loop) {
        Tcl_AppendElement(interp, loop->name);
    }
    return TCL_OK;
}

static int runCommand(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    int index = 0;
    int count = 0;
    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "name count");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObjStruct(interp, objv[1], loops, sizeof(Loop), "name", TCL_EXACT,
                                  &index) != TCL_OK ||
        Tcl_GetIntFromObj(interp, objv[2], &count) != TCL_OK) {
        return TCL_ERROR;
    }

    Tcl_Obj* elements[] = {Tcl_NewStringObj("hello, world", -1), Tcl_NewIntObj(42)};
    const Inputs inputs = {interp, elements[0], elements[1], Tcl_NewListObj(2, elements),
                           Tcl_GetEncoding(NULL, "utf-8")};
    Tcl_IncrRefCount(inputs.list);

    const Tcl_WideInt start = cpuNanoseconds();
    const long checksum = loops[index].run(&inputs, count);
    const Tcl_WideInt elapsed = cpuNanoseconds() - start;

    Tcl_DecrRefCount(inputs.list);
    Tcl_FreeEncoding(inputs.utf8);
    Tcl_Obj* answer[] = {Tcl_NewWideIntObj(elapsed), Tcl_NewWideIntObj(checksum)};
    Tcl_SetObjResult(interp, Tcl_NewListObj(2, answer));
    return TCL_OK;
}

DLLEXPORT int Calls_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == NULL) {
        return TCL_ERROR;
    }
#ifdef ALLOCATED_OBJ_TYPE
    ownType = memcpy(ckalloc(sizeof staticType), &staticType, sizeof staticType);
#endif
    Tcl_CreateObjCommand(interp, "calls::names", namesCommand, NULL, NULL);
    Tcl_CreateObjCommand(interp, "calls::run", runCommand, NULL, NULL);
    return TCL_OK;
}
