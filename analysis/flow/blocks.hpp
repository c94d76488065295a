// The control-flow graph of a whole binary. A tail call is an edge like any other, so a function
// needs no known end, and a compiler may split it as it likes.
#pragma once

#include "analysis/flow/adjacency.hpp"
#include "analysis/flow/steps.hpp"

namespace tclshim::analysis {

using BlockId = std::uint32_t;
inline constexpr BlockId noBlock = ~BlockId{0};

/// A basic block: a run of steps that is entered only at its first.
///
/// The graph is searched from the entry of each function, which makes a spanning forest. A block's
/// *parent* is the block from which that search first reached it. Its *root* is the top of its
/// tree, and stands for the function that it belongs to.
struct Block {
    StepId firstStep;
    StepId endStep;
    BlockId parent = noBlock; ///< noBlock for a root.
    BlockId root = noBlock;
    bool isCalled = false;  ///< The binary has a direct call of it.
    bool isExposed = false; ///< It is exported or its address is taken, so it has unseen callers.
    bool isSwitch = false;  ///< It ends in a jump through the table of a `switch` statement.
};

struct ControlFlow {
    /// The first block that starts at or after an address, or noBlock.
    BlockId blockAt(Address address) const;

    Array<Block> blocks;
    Array<Address> starts; ///< The address of each block, in ascending order.
    Array<BlockId> order;  ///< All the blocks, in an order that has each after its parent.
    Adjacency<> predecessors;
};

ControlFlow findControlFlow(const Program& program, const Listing& listing);

} // namespace tclshim::analysis
