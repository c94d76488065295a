// Holds the registry and the layouts to Tcl 8.6's real headers. It only has to compile.

#include <tclInt.h>
#include <tclOOInt.h>
#include <tclTomMath.h>

#include "abi/checks/prototypes.hpp"
#include "abi/stub_fields.h"

#include <boost/preprocessor/cat.hpp>

// From 8.6.16 on, the exponent of TclBN_mp_expt_d is signed.
TCLSHIM_RESPELLED(TclTomMathStubs, 19, mp_err(const mp_int*, int, mp_int*))

namespace {

/// The prototype that 8.6 gives a slot: the row's, unless variants.def has another.
template <typename Table, int number, typename Served>
struct In86 {
    using Signature = Served;
};

#define TCLSHIM_VARIANT(version, ...) TCLSHIM_VARIANT_##version(__VA_ARGS__)
#define TCLSHIM_VARIANT_tcl87(...)
#define TCLSHIM_VARIANT_tcl86(number, name, result, parameters)                                    \
    template <typename Served>                                                                     \
    struct In86<TclStubs, number, Served> {                                                        \
        using Signature = result parameters;                                                       \
    };
#include "abi/slots/variants.def"

#define TCLSHIM_REAL BOOST_PP_CAT(Real_, TCLSHIM_TABLE)
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_CHECK_IN(TCLSHIM_REAL, number, TCLSHIM_FIELD_OF_##name,                                \
                     In86<TCLSHIM_REAL, number, result parameters>::Signature)
#define TCLSHIM_PRIVATE(number, name)                                                              \
    static_assert(offsetof(TCLSHIM_REAL, TCLSHIM_FIELD_OF_##name) == 16 + 8 * (number));
#define TCLSHIM_WITHOUT_87
#include "abi/slots/rows.hpp"

#define TCLSHIM_STRUCT(type, size86, size9) static_assert(sizeof(type) == (size86));
#define TCLSHIM_FIELD(type, field, offset86, size86, offset9, size9)                               \
    TCLSHIM_CHECK_FIELD(type, field, offset86, size86)
#define TCLSHIM_FIELD_86 TCLSHIM_CHECK_FIELD
#define TCLSHIM_FIELD_9(...)
#include "abi/layouts.def"

#define TCLSHIM_PRIVATE_FIELD(name, owner, type, field, in86, in9)                                 \
    static_assert(offsetof(type, field) == (in86));
#include "abi/private_fields.def"

static_assert(offsetof(Interp, result) == 0 && offsetof(Interp, stubTable) == 24);
static_assert(sizeof(Tcl_MethodType) == 40 && offsetof(Tcl_MethodType, callProc) == 16);
static_assert(sizeof(mp_int) == 24 && offsetof(mp_int, dp) == 16 && MP_DIGIT_BIT == 28);

} // namespace
