// Where each pointer to a Tcl_ObjType may come from, and what the code may do with it.
//
// On Tcl 9 a typePtr may hold the address of a shadow, a full-sized struct that stands for the
// extension's own. The questions here are whether the code could notice that, and whether it could
// store a Tcl_ObjType that needs one. Each answer is the cautious one unless there is proof.
#pragma once

#include "analysis/obj_types/objects.hpp"

#include <set>

namespace tclshim::analysis {

struct TypeContext {
    const Program& program;
    const Graph& graph;
    std::span<const TclCall> calls;
    std::span<const Footprint> footprints;
    const TypeShapes& shapes;
    const Objects& objects;
    std::span<const TypePtrAccess> typePtrs;
    /// Structs that are shaped like a Tcl_ObjType, with a procedure that may read its typePtr.
    std::span<const Address> suspects;
};

class TypePointers {
public:
    /// `settled` has the static Tcl_ObjTypes whose addresses, as the code computes them, are taken
    /// to be fit for Tcl 9. `voidFunctions` return nothing, whatever they leave in a register.
    /// Without guards, a load from a typePtr gives what Tcl 9 had, so that is fit for it too.
    TypePointers(const TypeContext& context, const std::set<Address>& settled,
                 const std::set<Address>& voidFunctions, bool withGuards);

    /// Whether a value may be the address of a Tcl_ObjType that Tcl 9 cannot use.
    bool isUnproven(Value value) const;

    /// What the code may do with a node's value, there or wherever it flows.
    enum Use : std::uint8_t {
        /// It would notice a shadow: it compares the pointer with an unproven one, looks beyond the
        /// struct, writes to it, keeps its address or a procedure's, or computes with it.
        notices = 1,
        /// It has the value in a register or on the stack where unseen code may take it.
        exposes = 2,
        /// It compares the value with an address, or stores it.
        keeps = 4,
        /// It does that with the struct's updateStringProc, which Tcl 9 must call through a
        /// wrapper.
        keepsUpdateProc = 8,
        /// It compares the value with an address.
        compares = 16,
        /// It reads through the value, stores it or tests it. If it does none of those, then it has
        /// a use that the graph does not show, because a compiler would not load it for nothing.
        uses = 32,
    };
    bool does(NodeId node, unsigned anyOf) const { return (uses_[node] & anyOf) != 0; }

private:
    void findUnproven(bool withGuards);
    void findKeeps();
    void findAccessUses();
    void findCallUses();
    void note(NodeId node, unsigned found);

    const TypeContext& context_;
    const Graph& graph_;
    const std::set<Address>& settled_;
    std::vector<bool> isUnproven_;
    std::vector<std::uint8_t> uses_;
    std::vector<NodeId> pending_;
};

} // namespace tclshim::analysis
