// Tcl 9 reads fields beyond the end of an old extension's Tcl_ObjType. The loader usually moves
// such a struct to a full-sized one. This is the fallback for those that it cannot move: those made
// at run time, and those that the code reaches by stepping through an array or a larger struct.
//
// A "shadow" is a full-sized Tcl_ObjType that wraps the extension's real one. To "conceal" a
// Tcl_Obj is to point its typePtr at the shadow, and to "reveal" it is to point it back at the real
// one. A Tcl_Obj is concealed while Tcl 9 has it, and revealed while it is on loan to the
// extension: see loans.hpp.
#pragma once

#include "host/lifetime.hpp"

#include <atomic>

namespace tclshim::bridge::shadow_types {

/// False until a binary needs shadows, which is when the loader puts its guards in the public
/// table. Each life of the host has new tables, with no guards.
inline host::PerLife<std::atomic<bool>> inUse;

/// From now on, shadows the Tcl_ObjTypes of the binary that lies in this range of addresses.
void cover(std::uintptr_t start, std::uintptr_t end);

/// Whether the address is in a range that has been passed to `cover`.
bool isCovered(const void* address);

/// Whether the Tcl_Obj's typePtr now points at a shadow.
bool isShadowed(const Tcl_Obj* value);

/// Points typePtr at the shadow, if the Tcl_ObjType needs one. The Tcl_Obj may be null.
void conceal(Tcl_Obj* value);

/// Points typePtr back at the extension's own Tcl_ObjType, if it now points at a shadow.
void reveal(Tcl_Obj* value);

} // namespace tclshim::bridge::shadow_types
