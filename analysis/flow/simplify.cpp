#include "analysis/flow/simplify.hpp"

#include "analysis/flow/extents.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

class MergeRemover {
public:
    explicit MergeRemover(Graph& graph) : graph_(graph), replacements_(graph.nodes.size()) {
        for (NodeId id = 0; id < replacements_.size(); ++id) {
            replacements_[id] = {id};
            if (graph.nodes[id].kind == Node::Kind::merge) {
                merges_.push_back(id);
            }
        }
    }

    // Removing one phi node can make another trivial. Real code settles in a few rounds, and a
    // trivial phi node that stays costs only precision.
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
    /// What a value has been replaced by. This is the find of union-find, with path halving.
    Value resolve(Value value) {
        while (replacements_[value.node].node != value.node) {
            Value& replacement = replacements_[value.node];
            replacement = replacements_[replacement.node] + replacement.offset;
            value = replacement + value.offset;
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
        replacements_[id] = only.value_or(Value{});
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
        for (Exit& exit : graph_.exits) {
            update(exit.value);
        }
    }

    Graph& graph_;
    Array<Value> replacements_;
    Array<NodeId> merges_;
};

/// If a node adds a table's address to one of that table's 32-bit entries, gives that address.
std::optional<Address> relativeTableOf(const Graph& graph, NodeId id) {
    if (graph.nodes[id].kind != Node::Kind::sum || graph.nodes[id].detail != 0) {
        return std::nullopt;
    }
    const std::span<const Value> terms = graph.inputsOf(id);
    const std::size_t entry = graph.kindOf(terms[0]) == Node::Kind::load ? 0 : 1;
    const Node& load = graph.nodes[terms[entry].node];
    const std::optional<Address> table = graph.addressOf(terms[1 - entry]);
    if (!table || load.kind != Node::Kind::load || load.width != 4) {
        return std::nullopt;
    }
    const Value place = graph.inputsOf(terms[entry].node)[0];
    const bool isFromTable = graph.kindOf(place) == Node::Kind::sum &&
                             graph.addressOf(graph.inputsOf(place.node)[0]) == table;
    return isFromTable ? table : std::nullopt;
}

// To save relocations, clang stores a constant table of pointers as distances from its start. This
// turns each look-up in such a table into a phi node of all the table's targets.
void expandRelativeTables(Graph& graph, const Image& image) {
    std::optional<Extents> extents;
    std::unordered_map<Address, Value> expanded;
    const auto targetAt = [&image](Address table, Address site) {
        return table + image.read<Address>(site);
    };
    for (NodeId id = fixedNodeCount, end = graph.nodes.size(); id < end; ++id) {
        const std::optional<Address> table = relativeTableOf(graph, id);
        if (!table || image.isData({*table, 4}) || !image.isData({targetAt(*table, *table), 1})) {
            continue;
        }
        const auto [known, isNew] = expanded.try_emplace(*table, Value{id});
        std::vector<Value> entries;
        if (isNew) {
            const Range range = (extents ? *extents : extents.emplace(graph.pointers)).of(*table);
            for (Address site = *table; range.contains(site) && image.bytesAt(site).size() >= 4 &&
                                        image.isData({targetAt(*table, site), 1});
                 site += 4) {
                entries.push_back(graph.addAddress({site, targetAt(*table, site)}));
            }
        } else {
            entries.push_back(known->second);
        }
        graph.nodes[id].kind = Node::Kind::merge;
        graph.setInputs(id, entries);
    }
}

/// Gives each global variable of 8 bytes one node, whose inputs are its initial pointer and all
/// that is stored in it. Each load of the variable becomes a copy of that node, whatever the order.
void joinVariables(Graph& graph, const Program& program) {
    const auto firstVariable = static_cast<NodeId>(graph.nodes.size());
    std::vector<std::pair<NodeId, Value>> contents;
    for (const Access& access : graph.accesses) {
        const std::optional<Address> address = graph.addressOf(access.pointer);
        if (!address || access.width != 8 ||
            (!access.isStore && graph.kindOf(access.value) != Node::Kind::load)) {
            continue;
        }
        NodeId& variable = graph.variables[*address];
        if (variable == unknownNode) {
            variable = graph.add({.kind = Node::Kind::variable, .detail = *address});
            if (const Pointer* first = program.pointerAt(*address)) {
                contents.emplace_back(variable, graph.addAddress(*first));
            }
        }
        if (access.isStore) {
            contents.emplace_back(variable, access.value);
        } else {
            graph.nodes[access.value.node].kind = Node::Kind::copy;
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
    expandRelativeTables(graph, program.image);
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

} // namespace tclshim::analysis
