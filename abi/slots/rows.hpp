// Expands every row of the registry. Define TCLSHIM_SLOT, and if you want those rows too,
// TCLSHIM_PRIVATE and TCLSHIM_RESERVED; then include this file. TCLSHIM_TABLE names the current
// row's abi::Table. All four are undefined afterwards. TCLSHIM_WITHOUT_87 leaves out the rows that
// Tcl 8.6 does not have.
//
//     TCLSHIM_SLOT(number, name, unit, on8, on9, result, (parameters)[, attributes])
//     TCLSHIM_PRIVATE(number, name)   exposes one of Tcl's private structs: 8.6 serves it, 9 cannot
//     TCLSHIM_RESERVED(number)        no function
//
// `unit` is what the function counts or stores characters in: none, utf16 or utf32.
// `attributes` is a sequence of the names in abi/attributes.hpp, such as
// (namesPackage)(requiresVersion). `on8` and `on9` say how each host serves it:
//
//     host      the host's own pointer, from the slot of the same number
//     thunk     a generated call of that slot, which widens arguments and checks the result
//     moved(N)  a thunk for the host's slot N
//     text      a thunk that also joins the surrogate pairs in each string argument
//     as(N)     whatever serves public slot N
//     absent    the host has no such function, so a call panics with the name
//     impl32, compat16, bridge, loader
//               a hand-written adapter: the function of that name in that folder's namespace

#ifndef TCLSHIM_PRIVATE
#define TCLSHIM_PRIVATE(number, name)
#endif
#ifndef TCLSHIM_RESERVED
#define TCLSHIM_RESERVED(number)
#endif

#define TCLSHIM_TABLE core
#include "abi/slots/public.def"
#undef TCLSHIM_TABLE
#ifndef TCLSHIM_WITHOUT_87
#define TCLSHIM_TABLE utf32
#include "abi/slots/utf32.def"
#undef TCLSHIM_TABLE
#endif
#define TCLSHIM_TABLE internal
#include "abi/slots/internal.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE platform
#include "abi/slots/platform.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE oo
#include "abi/slots/oo.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE ooInternal
#include "abi/slots/oo_internal.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE tommath
#include "abi/slots/tommath.def"
#undef TCLSHIM_TABLE

#undef TCLSHIM_SLOT
#undef TCLSHIM_PRIVATE
#undef TCLSHIM_RESERVED
