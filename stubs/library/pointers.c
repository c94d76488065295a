/* Defines the pointers to the stubs tables, which the macros in Tcl's headers call through. */

#include <tcl.h>

const TclStubs* tclStubsPtr;
const TclPlatStubs* tclPlatStubsPtr;
const struct TclIntStubs* tclIntStubsPtr;
const struct TclIntPlatStubs* tclIntPlatStubsPtr;
