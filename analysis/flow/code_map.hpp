// Where a binary's instructions start, and which of them can be jumped to. That is what one must
// know to replace some instructions without disturbing the others.
#pragma once

#include "analysis/flow/steps.hpp"

namespace tclshim::analysis {

class CodeMap {
public:
    CodeMap() = default;
    CodeMap(const Program& program, const Listing& listing);

    /// Whether an instruction is known to start at the address. One that has no steps is not known.
    bool startsInstruction(Address address) const { return has(starts_, address); }
    /// Whether a jump, a call, an exception or a pointer may lead to the address.
    bool isTarget(Address address) const { return has(targets_, address); }

    /// Keeps guards from replacing these bytes, by making each of them count as a target.
    void reserve(Range place) {
        for (Address address = place.start; address <= place.start + place.size; ++address) {
            if (address - first_ < targets_.size()) {
                targets_[address - first_] = true;
            }
        }
    }

private:
    bool has(const std::vector<bool>& bits, Address address) const {
        return address - first_ < bits.size() && bits[address - first_];
    }

    Address first_ = 0;
    std::vector<bool> starts_;
    std::vector<bool> targets_;
};

} // namespace tclshim::analysis
