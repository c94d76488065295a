// Declares every hand-written adapter, in the namespace of the folder that its row names. A missing
// or mistyped definition therefore fails the link.
//
// No exception may leave an adapter: it panics, or gives a Tcl error where the function can fail.
#pragma once

#include "abi/types86.hpp"

#include <boost/preprocessor/tuple/eat.hpp>

#define TCLSHIM_DECLARE(room, name, result, parameters)                                            \
    namespace tclshim::room {                                                                      \
    result name parameters;                                                                        \
    }

#define TCLSHIM_DECLARE_impl32(...) TCLSHIM_DECLARE(impl32, __VA_ARGS__)
#define TCLSHIM_DECLARE_compat16(...) TCLSHIM_DECLARE(compat16, __VA_ARGS__)
#define TCLSHIM_DECLARE_bridge(...) TCLSHIM_DECLARE(bridge, __VA_ARGS__)
#define TCLSHIM_DECLARE_stubs(...) TCLSHIM_DECLARE(stubs, __VA_ARGS__)
#define TCLSHIM_DECLARE_host BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_DECLARE_thunk BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_DECLARE_text BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_DECLARE_absent BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_DECLARE_moved(number) BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_DECLARE_as(number) BOOST_PP_TUPLE_EAT(3)

// A row that has an adapter on 8.6 has the same one on Tcl 9.
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters)                             \
    TCLSHIM_DECLARE_##on9(name, result, parameters)
#include "abi/slots/rows.hpp"
