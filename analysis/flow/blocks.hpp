// The control flow of a whole binary. A tail call is an edge like any other, so functions need no
// known end, and a compiler may split them as it likes.
#pragma once

#include "analysis/flow/adjacency.hpp"
#include "analysis/flow/steps.hpp"

namespace tclshim::analysis {

using BlockId = std::uint32_t;
inline constexpr BlockId noBlock = ~BlockId{0};

struct Block {
    StepId firstStep;
    StepId endStep;
    BlockId parent = noBlock; ///< The block from which it was first reached.
    BlockId root = noBlock;   ///< Where its function starts.
    bool isCalled = false;
    bool isExposed = false; ///< Exported, or its address is taken: it has callers that are unseen.
    bool isSwitch = false;  ///< It ends in a jump through a table of cases.
};

struct ControlFlow {
    /// The block that starts at an address, or noBlock.
    BlockId blockAt(Address address) const;

    Array<Block> blocks;
    Array<Address> starts; ///< Of each block.
    Array<BlockId> order;  ///< Each block comes after its parent.
    Adjacency<> predecessors;
};

ControlFlow findControlFlow(const Program& program, const Listing& listing);

} // namespace tclshim::analysis
