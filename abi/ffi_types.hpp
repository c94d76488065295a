// The libffi description of a function in the registry.
#pragma once

#include "abi/signature.hpp"

#include <ffi.h>

#include <algorithm>

namespace tclshim::abi {

inline ffi_type* ffiTypeOf(Type type) {
    if (type.isPointer()) {
        return &ffi_type_pointer;
    }
    switch (type.base) {
    case Base::nothing:
        return &ffi_type_void;
    case Base::real:
        return &ffi_type_double;
    case Base::otherStruct: // The only one is struct in_addr, which travels as its one field does.
        return &ffi_type_uint32;
    default:
        break;
    }
    switch (type.width) {
    case 1:
        return &ffi_type_uint8; // So that a char reads the same on every machine.
    case 2:
        return type.isUnsigned ? &ffi_type_uint16 : &ffi_type_sint16;
    case 4:
        return type.isUnsigned ? &ffi_type_uint32 : &ffi_type_sint32;
    default:
        return type.isUnsigned ? &ffi_type_uint64 : &ffi_type_sint64;
    }
}

/// An ffi_cif and the array that it points to, so it must stay where it was prepared.
struct FfiPrototype {
    /// Says whether libffi can make such a call. A variadic function gets only its fixed arguments.
    bool prepare(const Signature& signature) {
        std::ranges::transform(signature.parameters(), parameters.begin(), ffiTypeOf);
        return ffi_prep_cif(&description, FFI_DEFAULT_ABI, signature.count,
                            ffiTypeOf(signature.result), parameters.data()) == FFI_OK;
    }

    ffi_cif description{};
    std::array<ffi_type*, Signature::maxParameters> parameters{};
};

} // namespace tclshim::abi
