// Which instructions of a binary can run from where: reachability over jumps, calls and pointers.
#pragma once

#include "analysis/flow/steps.hpp"

namespace tclshim::analysis {

/// A set of a binary's instructions.
class Instructions {
public:
    bool contains(Address instruction) const {
        return std::ranges::binary_search(sorted_, instruction);
    }

private:
    friend class Reach;
    std::vector<Address> sorted_;
};

class Reach {
public:
    explicit Reach(const Program& program);

    /// The instructions that these functions may run, with those of every function of the binary
    /// that they call or take the address of.
    Instructions from(std::span<const Address> functions) const;

    /// Those of them that nothing else leads to, and that therefore never run once the functions
    /// have been replaced.
    Instructions onlyFrom(std::span<const Address> functions) const;

private:
    using Marks = std::vector<bool>;

    void addStepAt(Address address, std::vector<StepId>& steps) const;
    std::vector<StepId> stepsAt(std::span<const Address> addresses) const;
    void spread(std::vector<StepId> pending, Marks& marks) const;
    Instructions collect(auto isWanted) const;

    const Program& program_;
    Listing listing_;
    std::vector<std::vector<StepId>> successors_;
};

} // namespace tclshim::analysis
