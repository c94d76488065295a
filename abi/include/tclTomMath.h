/* Tcl's tclTomMath.h would take the tcl.h that lies beside it, so tclshim's must come first. */
#pragma GCC system_header

#include "tclshimWrap.h"

#include_next <tclTomMath.h>
