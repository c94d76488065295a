// Compares a slot's prototype in Tcl 8.6 with its prototype in Tcl 9, at compile time.
#pragma once

#include "abi/table.hpp"
#include "abi/types9.hpp"

#include <type_traits>

namespace tclshim::tcl9 {
/// The prototype of one of Tcl 9's slots.
template <abi::Table table, std::size_t number>
struct Prototype;
#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    template <>                                                                                    \
    struct Prototype<abi::Table::TCLSHIM_TABLE, number> {                                          \
        using Type = result parameters;                                                            \
    };
#include "abi/slots/tcl9/rows.hpp"
} // namespace tclshim::tcl9

namespace tclshim::abi {

template <typename Type>
concept Integer = std::is_integral_v<Type> || std::is_enum_v<Type>;

/// Whether an 8.6 value can stand for a Tcl 9 one, bit for bit.
template <typename Old, typename New>
constexpr bool isSame() {
    if constexpr (std::is_same_v<std::remove_const_t<Old>, std::remove_const_t<New>>) {
        return true;
    } else if constexpr (Integer<Old> && Integer<New>) {
        return sizeof(Old) == sizeof(New);
    } else if constexpr (std::is_pointer_v<Old> && std::is_pointer_v<New>) {
        using OldTarget = std::remove_pointer_t<Old>;
        using NewTarget = std::remove_pointer_t<New>;
        return (std::is_void_v<NewTarget> && Integer<OldTarget>) || isSame<OldTarget, NewTarget>();
    } else {
        return std::is_same_v<Old, Tcl_FreeProc> && std::is_same_v<New, tcl9::Tcl_FreeProc>;
    }
}

template <typename Old, typename New>
constexpr bool isSameOrWider = isSame<Old, New>() || (Integer<Old> && Integer<New>);

template <typename Old, typename New>
inline constexpr bool isSamePrototype = std::is_same_v<Old, New>;

template <typename OldResult, typename... Old, typename NewResult, typename... New>
inline constexpr bool
    isSamePrototype<OldResult(Old...), NewResult(New...)> = isSame<OldResult, NewResult>() &&
                                                            (isSame<Old, New>() && ...);

} // namespace tclshim::abi
