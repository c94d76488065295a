/* Wraps Tcl's tclTomMath.h. That header includes the tcl.h in its own folder, which would bypass
 * tclshim's, so tclshim's adjustments are included first. */
#pragma GCC system_header

#include "tclshimWrap.h"

#include_next <tclTomMath.h>
