/* A library that is no extension, but imports Tcl's functions for one. */

#include <tcl.h>

DLLEXPORT Tcl_Obj* helperGreeting(void) {
    Tcl_Obj* words = Tcl_NewStringObj("helped", -1);
    Tcl_ListObjAppendElement(NULL, words, Tcl_NewBooleanObj(7));
    return words;
}
