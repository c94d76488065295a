// The references to each static Tcl_ObjType, and whether redirecting them all would move it safely.
#pragma once

#include "analysis/obj_types/type_pointers.hpp"

namespace tclshim::analysis {

/// Fills in objTypes and importedTypes. `pointers` must take all of `types` to be settled.
void describeTypes(const TypeContext& context, const TypePointers& pointers,
                   const std::set<Address>& types, Analysis& analysis);

} // namespace tclshim::analysis
