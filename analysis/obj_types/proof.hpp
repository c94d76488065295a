// Decides how the loader makes a binary's Tcl_ObjTypes safe. If every use of a Tcl_ObjType pointer
// in the binary is proven, it moves them. Otherwise it guards the accesses to typePtr.
#pragma once

#include "analysis/obj_types/type_pointers.hpp"

namespace tclshim::analysis {

/// Fills in all that an Analysis says about Tcl_ObjTypes, given the addresses of the static ones.
/// If the analysis has doubts already, the graph is not trusted to prove anything.
void proveOrGuardTypes(const TypeContext& context, const std::set<Address>& types,
                       Analysis& analysis);

} // namespace tclshim::analysis
