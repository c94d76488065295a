// The references to each value type, and whether redirecting them all would move it safely.
#pragma once

#include "stubs/binary/type_shape.hpp"

#include <map>

namespace tclshim::binary {

/// Client data that is given to Tcl along with a callback comes back as its first parameter.
struct Handovers {
    std::unordered_multimap<NodeId, Value> sources;      ///< By parameter.
    std::unordered_multimap<NodeId, Value> destinations; ///< In the form of Graph::users.
};

Handovers findHandovers(const Graph& graph, std::span<const TclCall> calls);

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

} // namespace tclshim::binary
