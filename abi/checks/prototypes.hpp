// Compares a registry row with the function pointer at the same offset of a real header's table.
//
// A table's fields are named like its functions, but with a small first letter, which the
// preprocessor cannot produce. fields.sh writes TCLSHIM_FIELD_OF_<function> for that.
#pragma once

#include <cstddef>
#include <type_traits>

#define TCLSHIM_CHECK_IN(table, number, field, ...)                                                \
    static_assert(offsetof(table, field) == 16 + 8 * (number), #field " is in another slot");      \
    static_assert(sameFunction<decltype(table::field), __VA_ARGS__> ||                             \
                      sameFunction<decltype(table::field), Respelled<table, number>::Signature>,   \
                  #field " has another prototype");

/// A second prototype that some releases give a slot. A call made as its row says suits both.
template <typename Table, int number>
struct Respelled {
    using Signature = struct None;
};

#define TCLSHIM_RESPELLED(table, number, ...)                                                      \
    template <>                                                                                    \
    struct Respelled<table, number> {                                                              \
        using Signature = __VA_ARGS__;                                                             \
    };

// Convertible rather than the same, because a field may be declared noreturn.
template <typename Field, typename Signature>
constexpr bool sameFunction = std::is_convertible_v<Field, Signature*>;

#define TCLSHIM_CHECK_FIELD(type, field, offset, size)                                             \
    static_assert(offsetof(type, field) == (offset) && sizeof(type::field) == (size));

using Real_core = TclStubs;
using Real_internal = TclIntStubs;
using Real_platform = TclIntPlatStubs;
using Real_oo = TclOOStubs;
using Real_ooInternal = TclOOIntStubs;
using Real_tommath = TclTomMathStubs;
