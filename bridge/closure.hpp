// Wraps an extension's callback in a libffi closure, which is a C function made at run time.
//
// A wrapper must know which callback it is to call, and often there is no spare client data in
// which to tell it. A closure has that knowledge built in. Each has an address of its own, so Tcl
// can still tell one callback from another, as Tcl_UntraceVar must.
#pragma once

#include "bridge/containers.hpp"

#include <ffi.h>

#include <array>
#include <mutex>
#include <type_traits>
#include <utility>

namespace tclshim::bridge {

using ClosureEntry = void(ffi_cif*, void* result, void** arguments, void* data);

/// Makes a C function with the given prototype that calls `entry` with `data`. It is never freed.
void* newClosure(ffi_cif* prototype, ClosureEntry* entry, void* data);

template <typename Type>
constexpr ffi_type* ffiTypeOf() {
    if constexpr (std::is_void_v<Type>) {
        return &ffi_type_void;
    } else if constexpr (std::is_pointer_v<Type>) {
        return &ffi_type_pointer;
    } else {
        static_assert(std::is_signed_v<Type> && std::is_integral_v<Type> && sizeof(Type) >= 4);
        return sizeof(Type) == 4 ? &ffi_type_sint32 : &ffi_type_sint64;
    }
}

/// Makes closures of `Result function(Bound, Arguments...)`. Each is a `Result(Arguments...)` that
/// calls `function` with one fixed value as its first argument.
template <auto function>
class Closures;

template <typename Result, typename Bound, typename... Arguments,
          Result (*function)(Bound, Arguments...)>
class Closures<function> {
public:
    using Closure = Result(Arguments...);

    /// Returns the closure whose first argument is `bound`. Equal arguments give the same closure,
    /// so comparing two closures is the same as comparing the callbacks that they wrap.
    static Closure* bind(Bound bound) {
        static Closures& all = *new (lastingRoomFor<Closures>()) Closures;
        const std::scoped_lock lock(all.mutex_);
        const auto [entry, isNew] = all.closures_.try_emplace(bound);
        if (isNew) {
            entry->second = newClosure(&all.prototype_, enter, const_cast<Bound*>(&entry->first));
        }
        return reinterpret_cast<Closure*>(entry->second);
    }

private:
    Closures() {
        ffi_prep_cif(&prototype_, FFI_DEFAULT_ABI, sizeof...(Arguments), ffiTypeOf<Result>(),
                     types_.data());
    }

    static void enter(ffi_cif*, void* result, void** arguments, void* bound) {
        const auto call = [&]<std::size_t... index>(std::index_sequence<index...>) {
            return function(*static_cast<Bound*>(bound),
                            *static_cast<Arguments*>(arguments[index])...);
        };
        constexpr std::index_sequence_for<Arguments...> indices;
        if constexpr (std::is_void_v<Result>) {
            call(indices);
        } else if constexpr (std::is_pointer_v<Result>) {
            *static_cast<Result*>(result) = call(indices);
        } else {
            *static_cast<ffi_sarg*>(result) = call(indices);
        }
    }

    std::array<ffi_type*, sizeof...(Arguments)> types_{ffiTypeOf<Arguments>()...};
    ffi_cif prototype_{};
    std::mutex mutex_;
    Map<Bound, void*> closures_;
};

/// Returns the closure that calls `function` with an extension's callback as its first argument, or
/// null if the callback is null.
template <auto function, typename Callback>
auto* around(Callback* callback) {
    return callback == nullptr ? nullptr : Closures<function>::bind(callback);
}

} // namespace tclshim::bridge
