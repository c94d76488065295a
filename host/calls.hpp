// Typed calls of the host's own functions, by name.
//
//     host::Tcl_X    either host. The slots that 8.6 serves with its own pointer. A call compiles
//                    only if 8.6 and every Tcl 9 give the slot the same prototype
//     common::Tcl_X  the same, and also the slots for which an extension gets an adapter on 8.6
//     tcl86::Tcl_X   only where the host is 8.6
//     tcl9::Tcl_X    only where the host is Tcl 9, by its names and with its types. Only the slots
//                    that every release of Tcl 9 has
//     tcl91::Tcl_X   only where the host is Tcl 9.1 or later
#pragma once

#include "abi/prototypes.hpp"
#include "abi/registry.hpp"
#include "abi/types9.hpp"

#include <boost/preprocessor/control/iif.hpp>
#include <boost/preprocessor/facilities/is_empty.hpp>
#include <boost/preprocessor/tuple/eat.hpp>

namespace tclshim::abi {

/// A copy of the host's slots, so that a call is one indirect jump. Null where the host has none.
/// Tcl 9's public table is at least as long as 8.7's, and its other tables as long as 8.6's.
template <Table table>
inline std::array<Function, table == Table::core ? tcl91SlotCount : sizeOf(table)> hostSlots{};

/// Converts to a pointer to the host's function, and so can be called like it.
template <Table table, std::size_t number, typename Signature>
struct HostCall {
    using Pointer = Signature*;
    operator Pointer() const { return reinterpret_cast<Pointer>(hostSlots<table>[number]); }
};

/// A HostCall that the compiler allows only if it is right for Tcl 9 too.
template <Table table, std::size_t number, typename Signature>
struct CommonCall {
    using Pointer = Signature*;
    operator Pointer() const {
        static_assert(isSamePrototype<Signature, typename tcl9::Prototype<table, number>::Type>,
                      "Tcl 9 has another prototype in this slot: call it as tcl86:: or tcl9::");
        return HostCall<table, number, Signature>();
    }
};

} // namespace tclshim::abi

#define TCLSHIM_HOST_CALL(number, name, result, parameters)                                        \
    inline constexpr abi::HostCall<abi::Table::TCLSHIM_TABLE, number, result parameters> name{};

namespace tclshim::tcl9 {
#define TCLSHIM_TCL9 TCLSHIM_HOST_CALL
#include "abi/slots/tcl9/rows.hpp"
} // namespace tclshim::tcl9

#define TCLSHIM_TABLE core

namespace tclshim::tcl91 {
using tcl9::Tcl_DString, tcl9::Tcl_HashEntry, tcl9::Tcl_HashTable, tcl9::Tcl_PostInitProc,
    tcl9::Tcl_Size, tcl9::Tcl_UnicodeNormalizationForm;
#define TCLSHIM_CALL_IN_tcl90(...)
#define TCLSHIM_CALL_IN_tcl91 TCLSHIM_HOST_CALL
#define TCLSHIM_ONLY_IN(version, ...) TCLSHIM_CALL_IN_##version(__VA_ARGS__)
#define TCLSHIM_DISABLED_IN(version, number)
#include "abi/slots/tcl9/releases.def"
} // namespace tclshim::tcl91

namespace tclshim::tcl86 {
#define TCLSHIM_RESERVED(number)
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_HOST_CALL(number, name, result, parameters)
#define TCLSHIM_WITHOUT_87
#include "abi/slots/public.def"
#undef TCLSHIM_WITHOUT_87
#undef TCLSHIM_SLOT
} // namespace tclshim::tcl86

#define TCLSHIM_COMMON_CALL(number, name, result, parameters)                                      \
    inline constexpr abi::CommonCall<abi::Table::core, number, result parameters> name{};

namespace tclshim::common {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_COMMON_CALL(number, name, result, parameters)
#define TCLSHIM_WITHOUT_87
#include "abi/slots/public.def"
#undef TCLSHIM_WITHOUT_87
#undef TCLSHIM_SLOT
} // namespace tclshim::common

namespace tclshim::host {
#define TCLSHIM_IS_HOST_host
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    BOOST_PP_IIF(BOOST_PP_IS_EMPTY(TCLSHIM_IS_HOST_##on8), TCLSHIM_COMMON_CALL,                    \
                 BOOST_PP_TUPLE_EAT(4))                                                            \
    (number, name, result, parameters)
#include "abi/slots/public.def"
#undef TCLSHIM_SLOT
#undef TCLSHIM_RESERVED
} // namespace tclshim::host

#undef TCLSHIM_TABLE
#undef TCLSHIM_HOST_CALL
#undef TCLSHIM_COMMON_CALL
