#include "stubs/binary/simplify.hpp"

#include <algorithm>

namespace tclshim::binary {
namespace {

using Kind = Node::Kind;

class MergeRemover {
public:
    explicit MergeRemover(Graph& graph) : graph_(graph), standIns_(graph.nodes.size()) {
        for (NodeId id = 0; id < standIns_.size(); ++id) {
            standIns_[id] = {id};
            if (graph.nodes[id].kind == Kind::merge) {
                merges_.push_back(id);
            }
        }
    }

    // Removing one merge can make another needless. Real code settles in a few rounds, and a merge
    // that stays costs only precision.
    void run() {
        constexpr int maxRounds = 24;
        for (int round = 0; round < maxRounds; ++round) {
            std::ranges::reverse(merges_);
            if (std::erase_if(merges_, [this](NodeId id) { return remove(id); }) == 0) {
                break;
            }
        }
        rewrite();
    }

private:
    Value resolve(Value value) {
        while (standIns_[value.node].node != value.node) {
            Value& standIn = standIns_[value.node];
            standIn = standIns_[standIn.node] + standIn.offset;
            value = standIn + value.offset;
        }
        return value;
    }

    bool isSame(Value left, Value right) const {
        return left == right || (left.offset == right.offset && graph_.addressOf(left) &&
                                 graph_.addressOf(left) == graph_.addressOf(right));
    }

    bool remove(NodeId id) {
        std::optional<Value> only;
        for (const Value input : graph_.inputsOf(id)) {
            const Value value = resolve(input);
            if (value == Value{id}) {
                continue;
            }
            if (value.node == id || (only && !isSame(*only, value))) {
                return false;
            }
            only = value;
        }
        standIns_[id] = only.value_or(Value{});
        graph_.nodes[id].inputCount = 0;
        return true;
    }

    void rewrite() {
        const auto update = [this](auto&... values) { ((values = resolve(values)), ...); };
        for (Value& input : graph_.inputs) {
            update(input);
        }
        for (Call& call : graph_.calls) {
            update(call.callee);
            std::apply(update, call.arguments);
        }
        for (Access& access : graph_.accesses) {
            update(access.pointer, access.value);
        }
        for (Comparison& comparison : graph_.comparisons) {
            update(comparison.left, comparison.right);
        }
    }

    Graph& graph_;
    std::vector<Value> standIns_;
    std::vector<NodeId> merges_;
};

void joinVariables(Graph& graph, const Program& program) {
    const auto firstVariable = static_cast<NodeId>(graph.nodes.size());
    std::vector<std::pair<NodeId, Value>> contents;
    for (const Access& access : graph.accesses) {
        const std::optional<Address> address = graph.addressOf(access.pointer);
        if (!address || access.width != 8 ||
            (!access.isStore && graph.kindOf(access.value) != Kind::load)) {
            continue;
        }
        NodeId& variable = graph.variables[*address];
        if (variable == unknownNode) {
            variable = graph.add({.kind = Kind::variable, .detail = *address});
            if (const Pointer* first = program.pointerAt(*address)) {
                const auto index = static_cast<std::uint32_t>(graph.displacementCount +
                                                              (first - program.pointers.data()));
                contents.emplace_back(variable,
                                      Value{graph.add({.kind = Kind::address, .detail = index})});
            }
        }
        if (access.isStore) {
            contents.emplace_back(variable, access.value);
        } else {
            graph.nodes[access.value.node].kind = Kind::copy;
            graph.inputs[graph.nodes[access.value.node].firstInput] = {variable};
        }
    }
    const Adjacency<Value> stored(graph.nodes.size() - firstVariable, [&](auto add) {
        for (const auto& [variable, value] : contents) {
            add(variable - firstVariable, value);
        }
    });
    for (NodeId id = firstVariable; id < graph.nodes.size(); ++id) {
        graph.setInputs(id, stored[id - firstVariable]);
    }
}

} // namespace

void simplify(Graph& graph, const Program& program) {
    MergeRemover(graph).run();
    joinVariables(graph, program);
    graph.users = Adjacency<Value>(graph.nodes.size(), [&graph](auto add) {
        for (NodeId id = 0; id < graph.nodes.size(); ++id) {
            for (const Value input : graph.inputsOf(id)) {
                if (input.node >= fixedNodeCount) {
                    add(input.node, Value{id, input.offset});
                }
            }
        }
    });
}

} // namespace tclshim::binary
