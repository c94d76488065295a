// Holds Tcl 9's rows and the layouts to its real headers. It only has to compile.

#include <tclInt.h>

#include <tclCompile.h>
#include <tclOOInt.h>
#include <tclTomMath.h>

#include "abi/checks/prototypes.hpp"
#include "abi/stub_fields.h"

#include <boost/preprocessor/cat.hpp>

// Releases differ in the width of these results. Each row has the narrower type, and so reads only
// the bits that every release sets.
TCLSHIM_RESPELLED(TclStubs, 532, Tcl_Size(Tcl_Interp*)) // Tcl_LimitGetCommands
TCLSHIM_RESPELLED(TclIntStubs, 46, int())               // TclInExit
TCLSHIM_RESPELLED(TclIntStubs, 172, int())              // TclInThreadExit

#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    TCLSHIM_CHECK_IN(BOOST_PP_CAT(Real_, TCLSHIM_TABLE), number, TCLSHIM_FIELD_OF_##name,          \
                     result parameters)
#include "abi/slots/tcl9/rows.hpp"

#define TCLSHIM_CHECK_ROW(number, field, ...) TCLSHIM_CHECK_IN(TclStubs, number, field, __VA_ARGS__)
#if TCL_MINOR_VERSION == 0
#define TCLSHIM_CHECK_IF_tcl90 TCLSHIM_CHECK_ROW
#define TCLSHIM_CHECK_IF_tcl91(...)
#else
#define TCLSHIM_CHECK_IF_tcl90(...)
#define TCLSHIM_CHECK_IF_tcl91 TCLSHIM_CHECK_ROW
#endif
#define TCLSHIM_ONLY_IN(version, number, name, result, parameters)                                 \
    TCLSHIM_CHECK_IF_##version(number, TCLSHIM_FIELD_OF_##name, result parameters)
#define TCLSHIM_DISABLED_IN(version, number)
#include "abi/slots/tcl9/releases.def"

#define TCLSHIM_STRUCT(type, size86, size9) static_assert(sizeof(type) == (size9));
#define TCLSHIM_FIELD(type, field, offset86, size86, offset9, size9)                               \
    TCLSHIM_CHECK_FIELD(type, field, offset9, size9)
#define TCLSHIM_FIELD_86(...)
#define TCLSHIM_FIELD_9 TCLSHIM_CHECK_FIELD
#include "abi/layouts.def"

static_assert(offsetof(Interp, legacyResult) == 0 && offsetof(Interp, stubTable) == 24);
static_assert(offsetof(CallFrame, isProcCallFrame) == 8);
static_assert(offsetof(Command, compileProc) == 32 && offsetof(Command, proc) == 56 &&
              offsetof(Command, tracePtr) == 104 && sizeof(Command) == 120);
static_assert(sizeof(CmdFrame) == 88);
static_assert(offsetof(Var, flags) == 0 && offsetof(Var, value) == 8);
static_assert(VAR_ARRAY == 1 && VAR_LINK == 2 && VAR_ARRAY_ELEMENT == 0x1000);
static_assert(sizeof(mp_int) == 24 && offsetof(mp_int, dp) == 16 && sizeof(mp_digit) == 8);
static_assert(TCL_ENCODING_PROFILE_TCL8 == 0x01000000);

// abi/checks/types9.cpp holds the structs of abi/frames9.hpp to the same list.
#define TCLSHIM_FRAME_FIELD(type, field, realType, realField, offset)                              \
    static_assert(offsetof(realType, realField) == (offset));
#include "abi/frames9.def"
static_assert(TCL_LOCATION_BC == 2 && TCL_LOCATION_SOURCE == 4 && FRAME_IS_PROC == 1);
static_assert(offsetof(CompileEnv, extCmdMapPtr) >= 4400 && sizeof(CompileEnv) >= 4512 &&
              offsetof(CompileEnv, extCmdMapPtr) < 4512);

#define TCLSHIM_PRIVATE_FIELD(name, owner, type, field, in86, in9)                                 \
    static_assert(offsetof(type, field) == (in9));
#include "abi/private_fields.def"
static_assert(ERR_ALREADY_LOGGED == 4 && sizeof(Interp::flags) == 4);
