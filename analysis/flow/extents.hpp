// Bounds the size of a table, such as a jump table, which a stripped binary does not record. A
// table is taken to end no later than the next address that the code refers to.
#pragma once

#include "analysis/elf/image.hpp"

#include <algorithm>

namespace tclshim::analysis {

class Extents {
public:
    explicit Extents(std::span<const Pointer> references) : starts_(references.size()) {
        std::ranges::transform(references, starts_.begin(), &Pointer::target);
        std::ranges::sort(starts_);
    }

    /// The largest range that a table which starts at this address can have.
    Range of(Address start) const {
        const auto next = std::ranges::upper_bound(starts_, start);
        return {start, (next == starts_.end() ? ~Address{0} : *next) - start};
    }

private:
    std::vector<Address> starts_;
};

} // namespace tclshim::analysis
