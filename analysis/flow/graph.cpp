#include "analysis/flow/graph.hpp"

#include <algorithm>

namespace tclshim::analysis {

NodeId Graph::add(Node node, std::span<const Value> sources) {
    nodes.push_back(node);
    const auto id = static_cast<NodeId>(nodes.size() - 1);
    setInputs(id, sources);
    return id;
}

Value Graph::addAddress(const Pointer& pointer) {
    pointers.push_back(pointer);
    return {add(
        {.kind = Node::Kind::address, .detail = static_cast<std::uint32_t>(pointers.size() - 1)})};
}

void Graph::setInputs(NodeId id, std::span<const Value> sources) {
    nodes[id].firstInput = static_cast<std::uint32_t>(inputs.size());
    nodes[id].inputCount = static_cast<std::uint32_t>(sources.size());
    inputs.insert(inputs.end(), sources.begin(), sources.end());
}

std::optional<Address> Graph::addressOf(Value value) const {
    const Node& node = nodes[value.node];
    if (node.kind != Node::Kind::address) {
        return std::nullopt;
    }
    return pointers[node.detail].target + value.offset;
}

NodeId Graph::parameterOf(Address function, std::size_t number) const {
    const std::size_t block = std::ranges::lower_bound(blockStarts, function) - blockStarts.begin();
    const auto found = parameters.find(block * argumentCount + number);
    return found == parameters.end() ? unknownNode : found->second;
}

NodeId Graph::outputOf(const Call& call, std::size_t argument) const {
    for (NodeId id = call.result + 1; id < nodes.size() && nodes[id].kind == Node::Kind::output;
         ++id) {
        if (nodes[id].width == argument) {
            return id;
        }
    }
    return unknownNode;
}

std::vector<bool> Graph::reachedFrom(std::vector<NodeId> starts) const {
    std::vector<bool> isReached(nodes.size());
    while (!starts.empty()) {
        const NodeId node = starts.back();
        starts.pop_back();
        if (node < fixedNodeCount || isReached[node]) {
            continue;
        }
        isReached[node] = true;
        for (const Value user : users[node]) {
            if (user.offset == 0 && nodes[user.node].passesOn()) {
                starts.push_back(user.node);
            }
        }
    }
    return isReached;
}

std::vector<Value> Graph::originsOf(Value value) const {
    constexpr std::size_t limit = 128;
    std::vector<Value> origins;
    std::vector<Value> seen{value};
    std::size_t budget = 2 * limit;
    for (std::size_t next = 0; next < seen.size(); ++next) {
        const Value current = seen[next];
        if (!nodes[current.node].passesOn()) {
            origins.push_back(current);
            continue;
        }
        for (const Value input : inputsOf(current.node)) {
            if (seen.size() == limit || budget-- == 0) {
                origins.emplace_back();
                budget = 0;
                break;
            }
            const Value source = input + current.offset;
            const auto earlier = std::ranges::find(seen, source.node, &Value::node);
            if (earlier == seen.end() ||
                (!nodes[source.node].passesOn() && std::ranges::count(seen, source) == 0)) {
                seen.push_back(source);
            } else if (nodes[source.node].passesOn() && *earlier != source) {
                origins.emplace_back(); // A loop adds to it, so its offset is not known.
            }
        }
    }
    return origins;
}

} // namespace tclshim::analysis
