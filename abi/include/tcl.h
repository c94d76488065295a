/* This header is found before Tcl 8.6's own tcl.h, so that an existing source builds with tclshim
 * when only the compiler flags change. Unlike tclshim.h, it leaves out the names that Tcl 8.7
 * added, because such a source may define them for itself. */
#pragma GCC system_header

#ifdef TCLSHIM_WRAPPING
#include_next <tcl.h>
#else
#include "tclshimWrap.h"
#endif
