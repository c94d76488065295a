/* Includes the system's tcl.h for Tcl 8.6, and adjusts its declarations for tclshim. Do not include
 * this file directly: include tclshim.h or tcl.h. */
#ifndef TCLSHIM_WRAP_H
#define TCLSHIM_WRAP_H

/* Tcl's header uses long long, which -pedantic objects to in C89. */
#pragma GCC system_header

#ifdef _TCL
#error "Tcl's own tcl.h came first. Put tclshim's include folder before Tcl's"
#endif

/* Every call must go through the stubs table. A direct call would reach the host, not tclshim. */
#ifndef USE_TCL_STUBS
#define USE_TCL_STUBS 1
#endif

/* Tcl 8.6's header must declare its functions with a 16-bit Tcl_UniChar. For a UTF-32 caller, that
 * type is renamed while the header is read, and Tcl_UniChar is then defined with 32 bits below. */
#if defined(TCL_UTF_MAX) && TCL_UTF_MAX > 3
#define TCLSHIM_UTF32 1
#undef TCL_UTF_MAX
#define Tcl_UniChar Tclshim_Char16
#endif

/* Tcl 9 reads a version from the 8 bytes after setFromAnyProc, the last member of 8.6's
 * Tcl_ObjType. This macro adds those bytes to the struct as unnamed bit-fields. They are zero in a
 * static Tcl_ObjType, and unlike a named member they do not make the compiler warn that an existing
 * initialiser is incomplete. */
/* clang-format off */
#define setFromAnyProc setFromAnyProc; unsigned : 32; unsigned : 32
/* clang-format on */

/* Only tclshim's stub library defines this name, so linking Tcl's stub library in its place by
 * mistake is an error. */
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
