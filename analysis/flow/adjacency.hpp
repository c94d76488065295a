// An adjacency list in compressed sparse row form. Each key from 0 up has a list of items. All the
// lists lie end to end in one array, and a second array says where each starts.
#pragma once

#include "analysis/flow/scratch.hpp"

#include <cstdint>
#include <numeric>
#include <span>

namespace tclshim::analysis {

template <typename Item = std::uint32_t>
class Adjacency {
public:
    Adjacency() = default;

    /// `list(add)` must call add(key, item) for every pair. It is run twice, first to count the
    /// items and then to store them, and must give the same pairs both times.
    template <typename List>
    Adjacency(std::size_t keys, List list) : starts_(keys + 2) {
        list([this](std::uint32_t key, const Item&) { ++starts_[key + 2]; });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        items_.resize(starts_.back());
        list([this](std::uint32_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
    }

    std::span<const Item> operator[](std::uint32_t key) const {
        return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
    }

private:
    Array<std::uint32_t> starts_;
    Array<Item> items_;
};

} // namespace tclshim::analysis
