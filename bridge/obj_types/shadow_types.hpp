// The fallback for value types that the loader cannot move: those made at run time, and those that
// the code reaches by stepping through an array or a larger struct.
//
// While Tcl 9 holds such a value it has a shadow type, a full-sized copy. It gets the real one back
// while it is on loan to the extension: see loans.hpp.
#pragma once

#include "host/lifetime.hpp"

#include <atomic>

namespace tclshim::bridge::shadow_types {

/// False until a binary needs shadows, which is when the loader puts its guards in the public
/// table. Each life of the host has new tables, with no guards.
inline host::PerLife<std::atomic<bool>> inUse;

/// Shadows the types of the binary that lies in this range of addresses.
void cover(std::uintptr_t start, std::uintptr_t end);

bool isCovered(const void* address);

bool isShadowed(const Tcl_Obj* value);

/// Gives a value its shadow type, if its type needs one.
void conceal(Tcl_Obj* value);

/// Gives a value its real type, if it has a shadow.
void reveal(Tcl_Obj* value);

} // namespace tclshim::bridge::shadow_types
