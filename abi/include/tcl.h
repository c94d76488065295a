/* Stands in front of Tcl 8.6's header, so that an existing source needs only other flags. It leaves
 * out the names that Tcl 8.7 added, which such a source may define for itself. */
#pragma GCC system_header

#ifdef TCLSHIM_WRAPPING
#include_next <tcl.h>
#else
#include "tclshimWrap.h"
#endif
