// Tcl 8.6's types, from its own header, without its functions: tclshim links no libtcl, and its
// adapters take those names.
#pragma once

#include <cstdarg>
#include <cstddef>
#include <cstdint>
#include <ctime>

#include <dirent.h>
#include <netinet/in.h>
#include <sys/stat.h>

// NOLINTBEGIN(bugprone-reserved-identifier): these are tcl.h's include guards.
#define _TCLDECLS
#define _TCLPLATDECLS
// NOLINTEND(bugprone-reserved-identifier)
#define TCL_THREADS 1
#include <tcl.h>

// tcl.h shadows these slots with macros.
#undef Tcl_CreateHashEntry
#undef Tcl_DecrRefCount
#undef Tcl_DumpActiveMemory
#undef Tcl_FindHashEntry
#undef Tcl_IncrRefCount
#undef Tcl_InitMemory
#undef Tcl_IsShared
#undef Tcl_ValidateAllMemory
#undef panic

static_assert(TCL_MAJOR_VERSION == 8 && TCL_MINOR_VERSION == 6, "tclshim builds against Tcl 8.6");

/// A big integer as 8.6 lays it out, in digits of 28 bits.
struct mp_int {
    int used;
    int alloc;
    int sign;
    mp_digit* dp;
};
using mp_err = int;
using mp_ord = int;

// The registry's prototypes name these structs, but tclshim only passes pointers to them along.
union Tcl_ObjInternalRep;
struct Tcl_ObjectMetadataType;
using Tcl_Class = struct Tcl_Class_*;
using Tcl_Method = struct Tcl_Method_*;
using Tcl_Object = struct Tcl_Object_*;
using Tcl_ObjectContext = struct Tcl_ObjectContext_*;
using Tcl_ObjectMapMethodNameProc = int(Tcl_Interp*, Tcl_Object, Tcl_Class*, Tcl_Obj*);
using Tcl_DirEntry = dirent;
using TclDIR = DIR;
using TclFile = struct TclFile_*;
using TclHandle = void**;
enum TclPlatformType : int;

/// From tclOO.h, whose functions would clash with the adapters. Tcl 9 has the same layout.
struct Tcl_MethodType {
    int version;
    const char* name;
    int (*callProc)(void*, Tcl_Interp*, Tcl_ObjectContext, int, Tcl_Obj* const*);
    void (*deleteProc)(void*);
    int (*cloneProc)(Tcl_Interp*, void*, void**);
};
