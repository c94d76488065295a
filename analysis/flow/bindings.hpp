// Builds static single assignment (SSA) form on demand. A *binding* says which Value a register or
// a stack slot holds in a basic block.
//
// To read a location that a block has not written, the search goes back through its predecessors.
// Where paths join it makes a phi node, which the Graph calls a merge. So a phi node exists only if
// some step reads it, and dead ones cost nothing.
#pragma once

#include "analysis/flow/blocks.hpp"
#include "analysis/flow/graph.hpp"

namespace tclshim::analysis {

/// A Register if it is 0 or more. Otherwise a stack slot, by its offset from the stack pointer that
/// the function started with.
using Location = std::int32_t;

class Bindings {
public:
    /// `budget` limits the number of blocks that all searches together may visit, which keeps the
    /// time linear. If it runs out, reads give unknown values and Graph::isComplete becomes false.
    Bindings(const Processor& processor, const ControlFlow& flow, Graph& graph, std::size_t budget);

    /// What a location holds after those steps of a block that have been traced so far. The block's
    /// parent must have been traced already.
    Value read(BlockId block, Location location);
    /// Like read, but with no search: the value is unknown unless this block has a binding for it.
    Value peek(BlockId block, Location location);
    void write(BlockId block, Location location, Value value);
    /// Makes registers unknown, as a call does.
    void forget(BlockId block, RegisterSet registers);

    /// Gives each phi node and parameter its inputs, once all blocks have been traced. For each
    /// block, `callers` lists the calls of it, as indices into Graph::calls.
    void connect(const Adjacency<>& callers);

private:
    static constexpr std::uint32_t none = ~std::uint32_t{0};

    /// One binding, in a linked list whose links are indices into slots_.
    struct Slot {
        Location location;
        Value value;
        std::uint32_t next;
    };
    /// The bindings of one block.
    struct State {
        RegisterSet forgotten = 0;
        std::uint64_t filter =
            0; ///< A Bloom filter of the list's locations, with one bit for each.
        std::uint32_t first = none;
        std::uint32_t count = 0;
    };
    /// A phi node or a parameter that has no inputs yet.
    struct Merge {
        NodeId node;
        BlockId block;
        Location location;
    };

    Slot* find(BlockId block, Location location);
    void append(BlockId block, Location location, Value value);
    Value mergeAt(BlockId block, Location location);
    /// Which argument is passed in a location, or argumentCount if none is.
    std::size_t argumentNumberOf(Location location) const;

    const Processor& processor_;
    const ControlFlow& flow_;
    Graph& graph_;
    std::size_t budget_;
    Array<State> states_;
    Array<Slot> slots_;
    Array<Merge> unconnected_;
};

} // namespace tclshim::analysis
