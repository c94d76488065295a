/* Ways in which an extension may come by its stubs table. WAY names one. Each is compiled with the
 * header of Tcl 8.6 and with that of Tcl 9, and without a stub library unless it calls one. */

#include <tcl.h>

#ifndef WAY
#define WAY WAY_library
#define ENTRY Takers_Init
#endif

#define HIDDEN __attribute__((visibility("hidden")))
#define OPAQUE __attribute__((noinline))

enum { magicOf8 = (int)0xFCA3BACF, magicOf9 = (int)0xFCA3BAD3 };
enum { otherMagic = TCL_MAJOR_VERSION == 8 ? magicOf9 : magicOf8 };

#define WAY_library 1
#define WAY_decoy 2
#define WAY_late 3
#define WAY_remembered 4
#define WAY_untested 5
#define WAY_unrequested 6
#define WAY_worded 7
#define WAY_hidden 8
#define WAY_either 9

#if WAY > WAY_remembered
HIDDEN const TclStubs* tclStubsPtr;
#endif

HIDDEN volatile int sink;
HIDDEN Tcl_Interp* rememberedInterp;

#if WAY == WAY_remembered
OPAQUE static int startRemembered(void) {
    return Tcl_InitStubs(rememberedInterp, TCL_VERSION, 0) != NULL;
}
#endif

static int start(Tcl_Interp* interp) {
#if WAY == WAY_decoy /* The other Tcl's number, for some purpose of its own. */
    sink = otherMagic;
#elif WAY == WAY_late /* Work with loops and branches comes first. */
    for (int i = 0; i < 1000; ++i) {
        sink = sink % 3 != 0 ? i : -i;
    }
#endif
#if WAY <= WAY_late
    return Tcl_InitStubs(interp, TCL_VERSION, 0) != NULL;
#elif WAY == WAY_remembered
    rememberedInterp = interp;
    return startRemembered();
#else
    tclStubsPtr = ((const TclStubs**)interp)[3];
#if WAY == WAY_worded   /* It knows the other number, to word its error. */
    if (tclStubsPtr->magic != TCL_STUB_MAGIC) {
        if (tclStubsPtr->magic == otherMagic) {
            Tcl_AppendResult(interp, "this is the other Tcl", (char*)NULL);
        }
        return 0;
    }
#elif WAY == WAY_hidden /* No instruction holds the number. */
    static const volatile int magic = TCL_STUB_MAGIC;
    if (tclStubsPtr->magic != magic) {
        return 0;
    }
#elif WAY == WAY_either
    if (tclStubsPtr->magic != magicOf8 && tclStubsPtr->magic != magicOf9) {
        return 0;
    }
#endif
    return WAY == WAY_unrequested ||
           Tcl_PkgRequireEx(interp, "Tcl", "8.5-", 0, (void*)&tclStubsPtr) != NULL;
#endif
}

static int greet(void* unused, Tcl_Interp* interp, int count, Tcl_Obj* const* words) {
    (void)unused;
    Tcl_Obj* greeting = Tcl_NewStringObj("hello ", -1);
    Tcl_AppendToObj(greeting, Tcl_GetString(words[count - 1]), -1);
    Tcl_SetObjResult(interp, greeting);
    return TCL_OK;
}

int ENTRY(Tcl_Interp* interp) {
    if (!start(interp)) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "greet", greet, NULL, NULL);
    return TCL_OK;
}
