// Generated adapters for the slots that Tcl 9 only widened, and the compile-time proof that a row
// asks for no less adaptation than its two prototypes need.
#pragma once

#include "bridge/text.hpp"
#include "host/host.hpp"

#include <type_traits>

namespace tclshim::bridge {

using abi::isSame, abi::isSameOrWider;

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
