// Declares the hand-written adapters of one folder, in the current namespace. Define
// TCLSHIM_DECLARE_IN_<folder> as nothing, and include this file. A missing or mistyped definition
// then fails the link.
//
// No exception may leave an adapter: it panics, or gives a Tcl error where the function can fail.

#define TCLSHIM_DECLARE(name, result, parameters) result name parameters;

// A row that has an adapter on 8.6 has the same one on Tcl 9.
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    BOOST_PP_IIF(BOOST_PP_IS_EMPTY(TCLSHIM_DECLARE_IN_##on9), TCLSHIM_DECLARE,                     \
                 BOOST_PP_TUPLE_EAT(3))                                                            \
    (name, result, parameters)
#include "abi/slots/rows.hpp"

#undef TCLSHIM_DECLARE
