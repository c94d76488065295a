/* An extension that damages the stubs table that it is given. The probe of `tclshim conform` then
 * gets the same table, and must report the damage. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <tcl.h>

typedef void (*Function)(void);

static void hang(void) {
    for (;;) {
        pause();
    }
}

static void crash(void) {
    Tcl_Panic("tampered with");
}

/* Implements `tamper swap SLOT SLOT` and `tamper hang|crash|clear SLOT`. */
static int tamper(ClientData unused, Tcl_Interp* interp, int count, const char* words[]) {
    Function* slots = (Function*)&tclStubsPtr->tcl_PkgProvideEx;
    Function* slot = &slots[strtol(words[2], NULL, 10)];
    Function* other = &slots[strtol(words[count - 1], NULL, 10)];
    const Function original = *slot;
    (void)unused;
    (void)interp;
    if (strcmp(words[1], "swap") == 0) {
        *slot = *other;
        *other = original;
    } else if (strcmp(words[1], "clear") == 0) {
        *slot = NULL;
    } else {
        *slot = strcmp(words[1], "hang") == 0 ? hang : crash;
    }
    return TCL_OK;
}

int Tamper_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateCommand(interp, "tamper", tamper, NULL, NULL);
    return TCL_OK;
}
