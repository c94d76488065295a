// Expands TCLSHIM_TCL9(number, name, result, (parameters)) for each function of Tcl 9's own tables,
// as ../rows.hpp does for the tables that tclshim serves.

#define TCLSHIM_TABLE core
#include "abi/slots/tcl9/public.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE internal
#include "abi/slots/tcl9/internal.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE platform
#include "abi/slots/tcl9/platform.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE oo
#include "abi/slots/tcl9/oo.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE ooInternal
#include "abi/slots/tcl9/oo_internal.def"
#undef TCLSHIM_TABLE
#define TCLSHIM_TABLE tommath
#include "abi/slots/tcl9/tommath.def"
#undef TCLSHIM_TABLE

#undef TCLSHIM_TCL9
