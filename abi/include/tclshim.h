/* tclshim.h: Tcl 8.6's C API and what Tcl 8.7 added to it, for one binary that loads in both
 * Tcl 8.6 and Tcl 9. Link with libtclshimstub.a, and call Tcl_InitStubs first.
 *
 * By default Tcl_UniChar has 16 bits, and lengths and indices count UTF-16 units, as in Tcl 8.6.
 * With -DTCL_UTF_MAX=4 it has 32, and the same names count whole characters, as in Tcl 9.
 */
#ifndef TCLSHIM_H
#define TCLSHIM_H

#include "tclshimWrap.h"

/* The functions that Tcl 8.7 added. Those that are not about characters need a Tcl 9 host, and
 * panic in Tcl 8.6. */
#include "tclshim87.h"

/* The types and constants that those functions take. */

union Tcl_ObjInternalRep {
    long longValue;
    double doubleValue;
    void* otherValuePtr;
    Tcl_WideInt wideValue;
    struct {
        void* ptr1;
        void* ptr2;
    } twoPtrValue;
    struct {
        void* ptr;
        unsigned long value;
    } ptrAndLongRep;
};
typedef union Tcl_ObjInternalRep Tcl_ObjInternalRep;

#define TCL_INDEX_NONE (-1)
#define TCL_NULL_OK 32

#define TCL_ENCODING_PROFILE_STRICT TCL_ENCODING_STOPONERROR
#define TCL_ENCODING_PROFILE_TCL8 0x01000000
#define TCL_ENCODING_PROFILE_REPLACE 0x02000000

#define TCL_LINK_CHARS 15
#define TCL_LINK_BINARY 16

#define TCL_NUMBER_INT 2
#define TCL_NUMBER_BIG 3
#define TCL_NUMBER_DOUBLE 4
#define TCL_NUMBER_NAN 5

#define TCL_TCPSERVER_REUSEADDR 1
#define TCL_TCPSERVER_REUSEPORT 2

#endif
