// Finds the instructions that may read or write the typePtr of a Tcl_Obj.
//
// A pointer is *known* to be a Tcl_Obj if it comes from, or goes to, a place that Tcl's prototypes
// give that type. Any other pointer *may* be one, as when it was kept on the heap, unless the code
// uses it in a way that does not fit that struct.
#pragma once

#include "analysis/obj_types/shape.hpp"

namespace tclshim::analysis {

struct TypePtrAccess {
    const Access* access;
    bool isKnown;        ///< Otherwise it only may be a Tcl_Obj's.
    std::int32_t offset; ///< Where the typePtr is in the bytes that are accessed.
};

class Objects {
public:
    /// `known` is findObjects's answer.
    Objects(const Program& program, const Graph& graph, std::span<const TclCall> calls,
            std::span<const Footprint> footprints, const std::vector<bool>& known);

    bool isKnown(NodeId node) const { return known_[node] && footprints_[node].fitsAnObject(); }
    bool isPossible(NodeId node) const { return known_[node] || !isRuledOut_[node]; }

    /// Whether a node may be a parameter that gets a known Tcl_Obj by a call through a pointer.
    bool mayBePassed(NodeId node) const { return mayBePassed_[node]; }

    std::vector<TypePtrAccess> findTypePtrAccesses() const;

private:
    std::vector<bool> findPointersToTypePtrs() const;
    void findPassedObjects(const Program& program, std::span<const TclCall> calls);

    const Graph& graph_;
    std::span<const Footprint> footprints_;
    const std::vector<bool>& known_;
    std::vector<bool> isRuledOut_;
    std::vector<bool> mayBePassed_;
};

} // namespace tclshim::analysis
