#include "analysis/flow/bindings.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

/// A block with this many bindings is taken to be filling in an array, and gets no more for stack
/// slots.
constexpr std::uint32_t maxSlotsInBlock = 256;

bool isIn(RegisterSet set, Location location) {
    return location >= 0 && (set >> location & 1) != 0;
}

/// The bit that stands for a location in State::filter. Stack slots keep off the lowest bits, which
/// belong to the registers that are used most.
std::uint64_t filterBitOf(Location location) {
    constexpr unsigned reserved = 16;
    const auto bits = static_cast<std::uint32_t>(location);
    return std::uint64_t{1} << (location >= 0 ? bits : reserved + bits / 8 % (64 - reserved));
}

} // namespace

Bindings::Bindings(const Processor& processor, const ControlFlow& flow, Graph& graph,
                   std::size_t budget)
    : processor_(processor), flow_(flow), graph_(graph), budget_(budget),
      states_(flow.blocks.size()) {
    slots_.reserve(16 * states_.size());
}

Bindings::Slot* Bindings::find(BlockId block, Location location) {
    if ((states_[block].filter & filterBitOf(location)) == 0) {
        return nullptr;
    }
    for (std::uint32_t i = states_[block].first; i != none; i = slots_[i].next) {
        if (slots_[i].location == location) {
            return &slots_[i];
        }
    }
    return nullptr;
}

void Bindings::append(BlockId block, Location location, Value value) {
    State& state = states_[block];
    if (location >= 0 || state.count < maxSlotsInBlock) {
        slots_.push_back({location, value, state.first});
        state.first = static_cast<std::uint32_t>(slots_.size() - 1);
        state.filter |= filterBitOf(location);
        ++state.count;
    }
}

void Bindings::write(BlockId block, Location location, Value value) {
    if (location >= 0) {
        states_[block].forgotten &= ~(RegisterSet{1} << location);
    }
    if (Slot* slot = find(block, location)) {
        slot->value = value;
    } else {
        append(block, location, value);
    }
}

void Bindings::forget(BlockId block, RegisterSet registers) {
    states_[block].forgotten |= registers;
}

Value Bindings::peek(BlockId block, Location location) {
    const Slot* slot = isIn(states_[block].forgotten, location) ? nullptr : find(block, location);
    return slot != nullptr ? slot->value : Value{};
}

Value Bindings::read(BlockId block, Location location) {
    Value value;
    BlockId source = block;
    for (;; source = flow_.blocks[source].parent) {
        if (isIn(states_[source].forgotten, location)) {
            break;
        }
        if (const Slot* slot = find(source, location)) {
            value = slot->value;
            break;
        }
        if (budget_ == 0) {
            graph_.isComplete = false;
            return {};
        }
        --budget_;
        if (states_[source].count >= maxSlotsInBlock && location < 0) {
            break;
        }
        if (flow_.blocks[source].parent == noBlock || flow_.predecessors[source].size() != 1) {
            value = mergeAt(source, location);
            append(source, location, value);
            break;
        }
    }
    // The answer is cached in every eighth block on the way. That keeps later searches short, and
    // takes less memory than caching it in each.
    for (unsigned distance = 1; block != source; block = flow_.blocks[block].parent) {
        if (distance++ % 8 == 0) {
            append(block, location, value);
        }
    }
    return value;
}

std::size_t Bindings::argumentNumberOf(Location location) const {
    return std::ranges::find(processor_.arguments, location) - processor_.arguments.begin();
}

Value Bindings::mergeAt(BlockId block, Location location) {
    const bool isEntry = flow_.blocks[block].parent == noBlock;
    const std::size_t argument = isEntry ? argumentNumberOf(location) : argumentCount;
    if (isEntry && argument == argumentCount) {
        return {location < 0 || isIn(processor_.callerSaved, location) ? unknownNode : lostNode};
    }
    const NodeId node = graph_.add({isEntry ? Node::Kind::parameter : Node::Kind::merge});
    if (isEntry) {
        graph_.parameters[block * argumentCount + argument] = node;
    }
    unconnected_.push_back({node, block, location});
    return {node};
}

void Bindings::connect(const Adjacency<>& callers) {
    std::vector<Value> inputs;
    const auto add = [&inputs](Value value) {
        if (inputs.empty() || inputs.back() != value) {
            inputs.push_back(value);
        }
    };
    while (!unconnected_.empty()) {
        const auto [node, block, location] = unconnected_.back();
        unconnected_.pop_back();
        inputs.clear();
        const std::span<const BlockId> predecessors = flow_.predecessors[block];
        if (predecessors.size() > budget_) {
            graph_.isComplete = false;
            continue;
        }
        budget_ -= predecessors.size();
        for (const BlockId predecessor : predecessors) {
            add(read(predecessor, location));
        }
        if (flow_.blocks[block].parent == noBlock) {
            for (const std::uint32_t call : callers[block]) {
                add(graph_.calls[call].arguments[argumentNumberOf(location)]);
            }
            if (flow_.blocks[block].isExposed || inputs.empty()) {
                add({});
            }
        }
        graph_.setInputs(node, inputs);
    }
}

} // namespace tclshim::analysis
