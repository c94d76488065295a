// A stripped binary does not record how long a table is. It ends no later than the next thing that
// the code refers to.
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

    Range of(Address start) const {
        const auto next = std::ranges::upper_bound(starts_, start);
        return {start, (next == starts_.end() ? ~Address{0} : *next) - start};
    }

private:
    std::vector<Address> starts_;
};

} // namespace tclshim::analysis
