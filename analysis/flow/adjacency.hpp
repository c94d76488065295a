// A list of numbers for each of a run of numbers, in two flat arrays.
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

    /// `list(add)` calls add(key, item) for every pair. It is run twice: to count, and to fill in.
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
