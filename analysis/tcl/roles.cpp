#include "analysis/tcl/roles.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

using abi::Base;

/// Calls visit(node, type) for each value whose type a Tcl function's signature gives.
template <typename Visit>
void forEachTypedValue(const Graph& graph, std::span<const TclCall> calls, Visit visit) {
    for (const auto& [call, signature] : calls) {
        visit(call->result, signature.result);
        for (std::size_t i = 0; i < argumentCount; ++i) {
            const abi::Type type = signature.parameters[i];
            const Value argument = call->arguments[i];
            if (argument.offset == 0) {
                visit(argument.node, type);
            }
            if (argument.node == frameNode && type.isPointer()) {
                visit(graph.outputOf(*call, i), type.target());
            }
            if (type.is(Base::objCmdProc, 1) || type.is(Base::cmdProc, 1)) {
                visit(parameterOfCallback(graph, argument, 1), abi::Type{Base::interp, 1});
            }
            if (type.is(Base::objCmdProc, 1)) {
                visit(parameterOfCallback(graph, argument, 3), abi::Type{Base::obj, 2});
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

/// A struct of Tcl's, of which an extension may touch only the first `publicSize` bytes.
struct PrivateStruct {
    Base base;
    std::int32_t publicSize;
    std::string_view name;
};

constexpr PrivateStruct privateStructs[] = {
    {Base::interp, sizeof(abi::InterpHeader), "Tcl_Interp"},
    {Base::nameSpace, 40, "Tcl_Namespace"},
    {Base::channel, 0, "Tcl_Channel"},
    {Base::ooClass, 0, "Tcl_Class"},
    {Base::command, 0, "Tcl_Command"},
    {Base::encoding, 0, "Tcl_Encoding"},
    {Base::interpState, 0, "Tcl_InterpState"},
    {Base::ooMethod, 0, "Tcl_Method"},
    {Base::ooObject, 0, "Tcl_Object"},
    {Base::ooContext, 0, "Tcl_ObjectContext"},
    {Base::regExp, 0, "Tcl_RegExp"},
    {Base::variable, 0, "Tcl_Var"},
};

/// Tells which private struct each node of the graph points to, where that is certain.
class Owners {
public:
    explicit Owners(const Graph& graph)
        : graph_(graph), marked_(graph), owners_(graph.nodes.size()),
          isObject_(graph.nodes.size()) {}

    void add(NodeId node, abi::Type type) {
        isObject_[node] = isObject_[node] || type.is(Base::obj, 1);
        const auto* owner = std::ranges::find(privateStructs, type.base, &PrivateStruct::base);
        if (type.indirections == 1 && owner != std::end(privateStructs)) {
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
        return marked_.isMarked[node] && !isObject_[node] ? &privateStructs[owners_[node]]
                                                          : nullptr;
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
    /// The nodes that are also passed to Tcl as a Tcl_Obj, as a member of a tagged union may be.
    std::vector<bool> isObject_;
    std::unordered_map<NodeId, std::ptrdiff_t> unsettled_;
};

/// Whether the import is one of the C or C++ library's functions that return new memory.
bool allocates(std::string_view import) {
    return import == "malloc" || import == "calloc" || import == "_Znwm";
}

} // namespace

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
    for (const NodeId block : findAllocations(program, graph, calls)) {
        own.add(block);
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

NodeId parameterOfCallback(const Graph& graph, Value callback, std::size_t number) {
    const std::optional<Address> function = graph.addressOf(callback);
    return function ? graph.parameterOf(*function, number) : unknownNode;
}

std::vector<NodeId> findAllocations(const Program& program, const Graph& graph,
                                    std::span<const TclCall> calls) {
    std::vector<NodeId> blocks;
    for (const Call& call : graph.calls) {
        if (allocates(importCalledBy(call, program, graph))) {
            blocks.push_back(call.result);
        }
    }
    for (const auto& [call, signature] : calls) {
        if (signature.attributes.has(abi::Attribute::allocates)) {
            blocks.push_back(call->result);
        }
    }
    return blocks;
}

Handovers findHandovers(const Graph& graph, std::span<const TclCall> calls) {
    Handovers handovers;
    for (const auto& [call, signature] : calls) {
        const auto* type = std::ranges::find_if(signature.parameters, [](abi::Type parameter) {
            return parameter.is(Base::nothing, 1) && !parameter.isConst;
        });
        if (type == signature.parameters.end()) {
            continue;
        }
        const Value data = call->arguments[type - signature.parameters.begin()];
        for (std::size_t i = 0; i < argumentCount && data.node >= fixedNodeCount; ++i) {
            const NodeId parameter = signature.parameters[i].isCallback()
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

// A pointer that is used as a Tcl_Obj is followed back to where it came from, and then forward to
// everywhere else that it goes.
std::vector<bool> findObjects(const Graph& graph, std::span<const TclCall> calls,
                              std::span<const NodeId> given) {
    Marked objects(graph);
    for (const NodeId node : given) {
        objects.add(node);
    }
    Marked arrays(graph);
    forEachTypedValue(graph, calls, [&](NodeId node, abi::Type type) {
        if (type.is(Base::obj, 1)) {
            objects.add(node);
        } else if (type.is(Base::obj, 2)) {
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

std::vector<PrivateAccess> findPrivateAccesses(const Program& program, const Graph& graph,
                                               std::span<const TclCall> calls) {
    Owners owners(graph);
    forEachTypedValue(graph, calls,
                      [&owners](NodeId node, abi::Type type) { owners.add(node, type); });
    owners.spread();

    std::vector<bool> isOwn; // Most binaries never need it.
    std::vector<PrivateAccess> found;
    for (const Access& access : graph.accesses) {
        const PrivateStruct* owner = owners.of(access.pointer.node);
        if (owner == nullptr || access.pointer.offset < owner->publicSize) {
            continue;
        }
        if (isOwn.empty()) {
            isOwn = findOwnMemory(program, graph, calls);
        }
        if (!isOwn[access.pointer.node]) {
            found.push_back({{owner->name, access.pointer.offset}, &access});
        }
    }
    return found;
}

std::vector<PrivateField> fieldsOf(std::span<const PrivateAccess> accesses) {
    std::vector<PrivateField> fields(accesses.size());
    std::ranges::transform(accesses, fields.begin(), &PrivateAccess::field);
    std::ranges::sort(
        fields, {}, [](const PrivateField& field) { return std::pair(field.owner, field.offset); });
    fields.erase(std::unique(fields.begin(), fields.end()), fields.end());
    return fields;
}

} // namespace tclshim::analysis
