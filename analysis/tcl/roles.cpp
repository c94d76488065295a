#include "analysis/tcl/roles.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

/// Calls visit(node, type) for each value whose type a Tcl function's signature gives.
template <typename Visit>
void forEachTypedValue(const Graph& graph, std::span<const TclCall> calls, Visit visit) {
    for (const auto& [call, signature] : calls) {
        visit(call->result, signature.result);
        for (std::size_t i = 0; i < argumentCount; ++i) {
            const std::string_view type = signature.parameters[i];
            const Value argument = call->arguments[i];
            if (argument.offset == 0) {
                visit(argument.node, type);
            }
            if (argument.node == frameNode && type.ends_with('*')) {
                visit(graph.outputOf(*call, i), type.substr(0, type.size() - 1));
            }
            if (type == "Tcl_ObjCmdProc*" || type == "Tcl_CmdProc*") {
                visit(parameterOfCallback(graph, argument, 1), "Tcl_Interp*");
            }
            if (type == "Tcl_ObjCmdProc*") {
                visit(parameterOfCallback(graph, argument, 3), "Tcl_Obj**");
            }
        }
    }
}

/// A set of nodes that remembers the order in which they came.
struct Marked {
    explicit Marked(const Graph& graph) : isMarked(graph.nodes.size()) {}

    void add(NodeId node) {
        if (node >= fixedNodeCount && !isMarked[node]) {
            isMarked[node] = true;
            nodes.push_back(node);
        }
    }

    /// Also visits the nodes that `visit` adds.
    template <typename Visit>
    void forEach(Visit visit) {
        for (std::size_t next = 0; next != nodes.size();) {
            visit(nodes[next++]);
        }
    }

    std::vector<bool> isMarked;
    std::vector<NodeId> nodes;
};

struct PrivateStruct {
    std::string_view pointerType;
    std::int32_t publicSize;
};

constexpr PrivateStruct privateStructs[] = {
    {"Tcl_Interp*", sizeof(abi::InterpHeader)},
    {"Tcl_Namespace*", 40},
    {"Tcl_Channel", 0},
    {"Tcl_Class", 0},
    {"Tcl_Command", 0},
    {"Tcl_Encoding", 0},
    {"Tcl_InterpState", 0},
    {"Tcl_Method", 0},
    {"Tcl_Object", 0},
    {"Tcl_ObjectContext", 0},
    {"Tcl_RegExp", 0},
    {"Tcl_Var", 0},
};

class Owners {
public:
    explicit Owners(const Graph& graph)
        : graph_(graph), marked_(graph), owners_(graph.nodes.size()) {}

    void add(NodeId node, std::string_view type) {
        const auto* owner = std::ranges::find(privateStructs, type, &PrivateStruct::pointerType);
        if (owner != std::end(privateStructs)) {
            add(node, static_cast<std::uint8_t>(owner - privateStructs));
        }
    }

    void spread() {
        marked_.forEach([&](NodeId node) {
            // Not back into a function's result: it may give other callers other things.
            const Node::Kind kind = graph_.nodes[node].kind;
            for (const Value input : graph_.inputsOf(node)) {
                const bool isRead =
                    kind == Node::Kind::copy && graph_.kindOf(input) == Node::Kind::variable;
                if (input.offset == 0 && (kind == Node::Kind::parameter || isRead)) {
                    add(input.node, owners_[node]);
                }
            }
            for (const auto [user, offset] : graph_.users[node]) {
                if (offset == 0 && graph_.nodes[user].passesOn() && settle(user)) {
                    add(user, owners_[node]);
                }
            }
        });
    }

    const PrivateStruct* of(NodeId node) const {
        return marked_.isMarked[node] ? &privateStructs[owners_[node]] : nullptr;
    }

private:
    void add(NodeId node, std::uint8_t owner) {
        if (!marked_.isMarked[node]) {
            owners_[node] = owner;
            marked_.add(node);
        }
    }

    /// Counts one more input of a node as known, and says whether all but the null ones now are.
    bool settle(NodeId node) {
        const auto [entry, isNew] = unsettled_.try_emplace(node);
        if (isNew) {
            entry->second = std::ranges::count_if(
                graph_.inputsOf(node), [](Value input) { return input != Value{zeroNode}; });
        }
        return --entry->second == 0;
    }

    const Graph& graph_;
    Marked marked_;
    std::vector<std::uint8_t> owners_;
    std::unordered_map<NodeId, std::ptrdiff_t> unsettled_;
};

bool allocates(std::string_view function) {
    constexpr std::array<std::string_view, 6> names{
        "malloc", "calloc", "_Znwm", "Tcl_Alloc", "Tcl_AttemptAlloc", "Tcl_DbCkalloc"};
    return std::ranges::count(names, function) != 0;
}

/// The nodes that may point to the extension's own memory. One pointer may be such a struct on one
/// path and Tcl's on another, as client data often is.
std::vector<bool> findOwnMemory(const Program& program, const Graph& graph,
                                std::span<const TclCall> calls) {
    Marked own(graph);
    for (NodeId id = fixedNodeCount; id < graph.nodes.size(); ++id) {
        if (graph.nodes[id].kind == Node::Kind::address ||
            (graph.nodes[id].passesOn() &&
             std::ranges::count(graph.inputsOf(id), frameNode, &Value::node) != 0)) {
            own.add(id);
        }
    }
    for (const Call& call : graph.calls) {
        if (allocates(importCalledBy(call, program, graph))) {
            own.add(call.result);
        }
    }
    for (const auto& [call, signature] : calls) {
        if (allocates(signature.name)) {
            own.add(call->result);
        }
    }
    const Handovers handovers = findHandovers(graph, calls);
    own.forEach([&](NodeId node) {
        for (const Value user : graph.users[node]) {
            if (graph.nodes[user.node].passesOn()) {
                own.add(user.node);
            }
        }
        const auto [first, last] = handovers.destinations.equal_range(node);
        std::for_each(first, last, [&own](const auto& entry) { own.add(entry.second.node); });
    });
    return std::move(own.isMarked);
}

} // namespace

NodeId parameterOfCallback(const Graph& graph, Value callback, std::size_t number) {
    const std::optional<Address> function = graph.addressOf(callback);
    return function ? graph.parameterOf(*function, number) : unknownNode;
}

Handovers findHandovers(const Graph& graph, std::span<const TclCall> calls) {
    Handovers handovers;
    for (const auto& [call, signature] : calls) {
        const auto* type = std::ranges::find(signature.parameters, "void*");
        if (type == signature.parameters.end()) {
            continue;
        }
        const Value data = call->arguments[type - signature.parameters.begin()];
        for (std::size_t i = 0; i < argumentCount && data.node >= fixedNodeCount; ++i) {
            const NodeId parameter = signature.parameters[i].ends_with("Proc*")
                                         ? parameterOfCallback(graph, call->arguments[i], 0)
                                         : unknownNode;
            if (parameter != unknownNode) {
                handovers.sources.emplace(parameter, data);
                handovers.destinations.emplace(data.node, Value{parameter, data.offset});
            }
        }
    }
    return handovers;
}

// What is used as an object is one wherever it came from, and then wherever else that goes.
std::vector<bool> findObjects(const Graph& graph, std::span<const TclCall> calls) {
    Marked objects(graph);
    Marked arrays(graph);
    forEachTypedValue(graph, calls, [&](NodeId node, std::string_view type) {
        if (type == "Tcl_Obj*") {
            objects.add(node);
        } else if (type == "Tcl_Obj**" || type.starts_with("Tcl_Obj* const")) {
            arrays.add(node);
        }
    });
    for (Marked* marked : {&arrays, &objects}) {
        marked->forEach([&](NodeId node) {
            for (const Value input : graph.inputsOf(node)) {
                if (graph.nodes[node].passesOn() && input.offset == 0) {
                    marked->add(input.node);
                }
            }
        });
    }
    arrays.forEach([&](NodeId node) {
        for (const Value user : graph.users[node]) {
            (graph.kindOf(user) == Node::Kind::load ? objects : arrays).add(user.node);
        }
    });
    objects.forEach([&](NodeId node) {
        for (const auto [user, offset] : graph.users[node]) {
            if (graph.nodes[user].passesOn() && offset == 0) {
                objects.add(user);
            }
        }
    });
    return std::move(objects.isMarked);
}

std::vector<PrivateField> findPrivateFields(const Program& program, const Graph& graph,
                                            std::span<const TclCall> calls) {
    Owners owners(graph);
    forEachTypedValue(graph, calls,
                      [&owners](NodeId node, std::string_view type) { owners.add(node, type); });
    owners.spread();

    std::vector<bool> isOwn; // Most binaries never need it.
    std::vector<PrivateField> fields;
    for (const Access& access : graph.accesses) {
        const PrivateStruct* owner = owners.of(access.pointer.node);
        if (owner == nullptr || access.pointer.offset < owner->publicSize) {
            continue;
        }
        if (isOwn.empty()) {
            isOwn = findOwnMemory(program, graph, calls);
        }
        if (!isOwn[access.pointer.node]) {
            const std::string_view type = owner->pointerType;
            fields.push_back({type.substr(0, type.find('*')), access.pointer.offset});
        }
    }
    std::ranges::sort(
        fields, {}, [](const PrivateField& field) { return std::pair(field.owner, field.offset); });
    fields.erase(std::unique(fields.begin(), fields.end()), fields.end());
    return fields;
}

} // namespace tclshim::analysis
