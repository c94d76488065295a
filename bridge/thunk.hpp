// Generated adapters for the slots that Tcl 9 only widened, and the compile-time proof that a row
// asks for no less adaptation than its two prototypes need.
#pragma once

#include "abi/host.hpp"
#include "bridge/text.hpp"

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

namespace tclshim::bridge {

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

template <abi::Table table, std::size_t number, bool joinsText, typename OldPrototype,
          typename NewPrototype = typename tcl9::Prototype<table, number>::Type>
struct Thunk;

template <abi::Table table, std::size_t number, bool joinsText, typename OldResult, typename... Old,
          typename NewResult, typename... New>
struct Thunk<table, number, joinsText, OldResult(Old...), NewResult(New...)> {
    static_assert(isSameOrWider<OldResult, NewResult> && (isSameOrWider<Old, New> && ...),
                  "more than an integer's width changed: this slot needs a hand-written adapter");

    static OldResult call(Old... arguments) {
        const abi::HostCall<table, number, NewResult(New...)> function;
        if constexpr (std::is_same_v<OldResult, int> && !isSame<OldResult, NewResult>() &&
                      !std::is_same_v<NewResult, bool>) {
            const NewResult result = function(convert<New>(arguments)...);
            if (!std::in_range<int>(result)) [[unlikely]] {
                host::panicTooLong(abi::slotsOf(table)[number].name, result);
            }
            return static_cast<int>(result);
        } else {
            return static_cast<OldResult>(function(convert<New>(arguments)...));
        }
    }

private:
    template <typename To, typename From>
    static auto convert(From argument) {
        if constexpr (joinsText && std::is_same_v<From, const char*>) {
            return Joined(argument);
        } else if constexpr (std::is_pointer_v<From>) {
            return reinterpret_cast<To>(argument);
        } else {
            return static_cast<To>(argument);
        }
    }
};

} // namespace tclshim::bridge
