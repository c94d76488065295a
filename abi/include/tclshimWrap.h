/* Includes the system's Tcl 8.6 header, and adjusts it. Include tclshim.h or tcl.h, not this. */
#ifndef TCLSHIM_WRAP_H
#define TCLSHIM_WRAP_H

/* Tcl's header uses long long, which -pedantic objects to in C89. */
#pragma GCC system_header

#ifdef _TCL
#error "Tcl's own tcl.h came first. Put tclshim's include folder before Tcl's"
#endif

/* A direct call would reach the host, not tclshim. */
#ifndef USE_TCL_STUBS
#define USE_TCL_STUBS 1
#endif

/* Tcl 8.6 declares its functions with a 16-bit Tcl_UniChar. That type gets another name. */
#if defined(TCL_UTF_MAX) && TCL_UTF_MAX > 3
#define TCLSHIM_UTF32 1
#undef TCL_UTF_MAX
#define Tcl_UniChar Tclshim_Char16
#endif

/* Tcl 9 reads a version from the 8 bytes that follow the last member of 8.6's Tcl_ObjType. Padding
 * there is zero in a static type, and an initialiser has no further member to leave out. */
/* clang-format off */
#define setFromAnyProc setFromAnyProc; unsigned : 32; unsigned : 32
/* clang-format on */

/* Only tclshim's stub library has this name, so Tcl's cannot be linked in its place by mistake. */
#define Tcl_InitStubs Tclshim_InitStubs

#define TCLSHIM_WRAPPING
#include <tcl.h>
#undef TCLSHIM_WRAPPING
#undef setFromAnyProc

#if TCL_MAJOR_VERSION != 8 || TCL_MINOR_VERSION != 6
#error "tclshim needs the tcl.h of Tcl 8.6, even for an extension that is to run in Tcl 9"
#endif

#ifdef TCLSHIM_UTF32
#undef Tcl_UniChar
#undef TCL_UTF_MAX
#define TCL_UTF_MAX 4
typedef int Tcl_UniChar;
#endif

#include "tclshimDecls.h"

#endif
