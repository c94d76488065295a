// Holds Tcl 9's rows and the layouts to its real headers. It only has to compile.

#include <tclInt.h>
#include <tclOOInt.h>
#include <tclTomMath.h>

#include "abi/checks/prototypes.hpp"
#include "abi/stub_fields.h"

#include <boost/preprocessor/cat.hpp>

#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    TCLSHIM_CHECK_IN(BOOST_PP_CAT(Real_, TCLSHIM_TABLE), number, TCLSHIM_FIELD_OF_##name,          \
                     result parameters)
#include "abi/slots/tcl9/rows.hpp"

#define TCLSHIM_STRUCT(type, size86, size9) static_assert(sizeof(type) == (size9));
#define TCLSHIM_FIELD(type, field, offset86, size86, offset9, size9)                               \
    TCLSHIM_CHECK_FIELD(type, field, offset9, size9)
#define TCLSHIM_FIELD_86(...)
#define TCLSHIM_FIELD_9 TCLSHIM_CHECK_FIELD
#include "abi/layouts.def"

static_assert(offsetof(Interp, legacyResult) == 0 && offsetof(Interp, stubTable) == 24);
static_assert(offsetof(CallFrame, isProcCallFrame) == 8);
static_assert(sizeof(mp_int) == 24 && offsetof(mp_int, dp) == 16 && sizeof(mp_digit) == 8);
static_assert(TCL_ENCODING_PROFILE_TCL8 == 0x01000000);
