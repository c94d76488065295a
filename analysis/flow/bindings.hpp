// What each register and stack slot holds at the edges of each block. A merge is made only when
// something asks for the value, so dead ones cost nothing.
#pragma once

#include "analysis/flow/blocks.hpp"
#include "analysis/flow/graph.hpp"

namespace tclshim::analysis {

/// A Register, or a negative offset in the frame.
using Location = std::int32_t;

class Bindings {
public:
    Bindings(const Processor& processor, const ControlFlow& flow, Graph& graph, std::size_t budget);

    /// What a location holds after the steps of a block that have been run. A block must not be
    /// asked before its parent has been run.
    Value read(BlockId block, Location location);
    /// The same, if the block itself has used or set the location, and otherwise unknown.
    Value peek(BlockId block, Location location);
    void write(BlockId block, Location location, Value value);
    void forget(BlockId block, RegisterSet registers);

    /// Gives each merge its inputs, once all blocks have been run. `callers` lists each block's.
    void connect(const Adjacency<>& callers);

private:
    static constexpr std::uint32_t none = ~std::uint32_t{0};

    struct Slot {
        Location location;
        Value value;
        std::uint32_t next;
    };
    struct State {
        RegisterSet forgotten = 0;
        std::uint64_t filter = 0; ///< A bit for each location in the list, shared among a few.
        std::uint32_t first = none;
        std::uint32_t count = 0;
    };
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
