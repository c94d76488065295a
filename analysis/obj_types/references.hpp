// The references to each value type, and whether redirecting them all would move it safely.
#pragma once

#include "analysis/obj_types/shape.hpp"

#include <map>

namespace tclshim::analysis {

/// The address of each type, and whether it is movable as far as is known.
using FoundTypes = std::map<Address, bool>;

struct TypeContext {
    const Program& program;
    const Graph& graph;
    std::span<const Footprint> footprints;
    const Handovers& handovers;
};

/// Fills in valueTypes and importedTypes.
void describeTypes(const TypeContext& context, const FoundTypes& types, Analysis& analysis);

} // namespace tclshim::analysis
