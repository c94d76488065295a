// Answers the guards that the loader puts in an old library's code. After a store of a real
// Tcl_ObjType in a typePtr, it puts the shadow there. For a load of a shadow, it gives the real
// one.
//
// A guard may run at any point in the library's code, where every register may be in use. Saving
// the vector registers takes far longer than an answer does, so guard_calls.cpp is compiled to use
// none, and calls nothing that might. It leaves the rare work of making a shadow to shadows.cpp.
#pragma once

#include "abi/guard_calls.hpp"
#include "bridge/obj_types/address_ranges.hpp"

#include <cstddef>

namespace tclshim::bridge::shadows {

/// The memory that holds all shadows, and that of all old libraries. They outlast Tcl_Finalize, as
/// the libraries and their guards do.
inline AddressRanges shadowMemory;
inline AddressRanges oldLibraries;

/// A direct-mapped cache of forTcl9's answers, indexed by the real type.
inline const void* recentAnswers[256];

[[gnu::always_inline]] inline const void** recentAnswerFor(const void* type) {
    return &recentAnswers[reinterpret_cast<std::uintptr_t>(type) * 0x9E37'79B9'7F4A'7C15U >> 56];
}

/// Checks whether the Tcl_Objs of this Tcl can be told from other memory, given one of them.
void learnPools(const void* object);

extern "C" {

/// What a guard calls, with its abi::GuardCall on the stack. It is written in assembler for each
/// processor, changes no register, and calls the next two functions.
void tclshimGuardEntry();

/// Answers a guard if it can. Otherwise it returns the typePtr that needs tclshimStoreShadow.
void** tclshimAnswerGuard(abi::GuardCall* call);

void tclshimStoreShadow(void** typePtr);
}

} // namespace tclshim::bridge::shadows
