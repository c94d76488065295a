#include "analysis/obj_types/type_pointers.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

/// Whether Tcl 8.4 to 8.6, or tclshim, has a Tcl_ObjType of this name.
bool isBuiltInType(std::string_view name) {
    constexpr std::string_view names[] = {
        "array search", "bignum", "boolean",    "booleanString", "bytearray", "bytecode", "cmdName",
        "dict",         "double", "end-offset", "index",         "int",       "list",     "nsName",
        "procbody",     "regexp", "string",     "utf32string",   "wideInt"};
    return std::ranges::count(names, name) != 0;
}

/// Whether a call's result is known to be no Tcl_ObjType, or one of Tcl's own.
bool givesProvenResult(const TclCall& call, const TypeContext& context) {
    const abi::Type result = call.signature.result;
    if (!result.is(abi::Base::objType, 1)) {
        return !result.is(abi::Base::nothing, 1) &&
               !call.signature.attributes.has(abi::Attribute::allocates) &&
               !result.is(abi::Base::character, 1);
    }
    return std::ranges::all_of(context.graph.originsOf(call.call->arguments[0]), [&](Value name) {
        const std::optional<Address> address = context.graph.addressOf(name);
        return address && isBuiltInType(context.program.image.textAt(*address).value_or(""));
    });
}

/// Whether a call has the form objPtr->typePtr->someProc(...).
bool callsTypeProcedure(const Call& call, const Graph& graph) {
    if (graph.kindOf(call.callee) != Node::Kind::load) {
        return false;
    }
    const Value field = graph.inputsOf(call.callee.node)[0];
    return field.offset > 0 && field.offset < int{typeSize} &&
           graph.kindOf(field) == Node::Kind::load &&
           graph.inputsOf(field.node)[0].offset == object::type;
}

} // namespace

TypePointers::TypePointers(const TypeContext& context, const std::set<Address>& settled,
                           const std::set<Address>& voidFunctions, bool withGuards)
    : context_(context), graph_(context.graph), settled_(settled), isUnproven_(graph_.nodes.size()),
      uses_(graph_.nodes.size()) {
    findUnproven(withGuards);
    findKeeps();
    findAccessUses();
    findCallUses();
    for (const auto& [left, right] : graph_.comparisons) {
        note(left.node, left.offset != 0 || isUnproven(right) ? notices : 0);
        note(right.node, right.offset != 0 || isUnproven(left) ? notices : 0);
    }
    for (const auto& [value, function] : graph_.exits) {
        note(value.node, voidFunctions.contains(function) ? 0 : exposes);
    }
    for (NodeId id = fixedNodeCount; id < graph_.nodes.size(); ++id) {
        for (const Value input : graph_.inputsOf(id)) {
            const bool isComputed = graph_.nodes[id].kind == Node::Kind::sum ||
                                    (graph_.nodes[id].passesOn() && input.offset != 0);
            note(input.node, isComputed ? notices : 0);
        }
    }
}

bool TypePointers::isUnproven(Value value) const {
    if (value.node < fixedNodeCount) {
        return !value.isNumber();
    }
    const std::optional<Address> address = graph_.addressOf(value);
    if (!address) {
        return value.offset != 0 || isUnproven_[value.node];
    }
    return context_.program.image.isImport(*address) ||
           (!settled_.contains(*address) && context_.shapes.likenessAt(*address) != Likeness::none);
}

/// Marks the nodes at which a value starts, and then all that they flow to.
void TypePointers::findUnproven(bool withGuards) {
    std::vector<bool> isProven(graph_.nodes.size());
    for (const TclCall& call : context_.calls) {
        isProven[call.call->result] = givesProvenResult(call, context_);
    }
    for (const auto& [access, isKnown, offset] : context_.typePtrs) {
        if (isKnown && !access->isStore && !withGuards) {
            isProven[access->value.node] = true;
        }
    }
    const auto startsUnproven = [&](NodeId id) {
        const Node& node = graph_.nodes[id];
        const std::span<const Value> inputs = graph_.inputsOf(id);
        if (!node.passesOn()) {
            return node.kind != Node::Kind::address && !isProven[id] &&
                   (node.kind != Node::Kind::load || node.width >= 8);
        }
        // A variable that is only ever cleared by name is set through a pointer.
        return (node.kind == Node::Kind::variable &&
                std::ranges::all_of(inputs, &Value::isNumber)) ||
               std::ranges::any_of(inputs, [this](Value input) { return isUnproven(input); });
    };
    std::vector<NodeId> starts;
    for (NodeId id = fixedNodeCount; id < graph_.nodes.size(); ++id) {
        if (startsUnproven(id)) {
            starts.push_back(id);
        }
    }
    isUnproven_ = graph_.reachedFrom(std::move(starts));
}

/// Records uses of a node, and of all that flows to it.
void TypePointers::note(NodeId node, unsigned found) {
    const auto add = [this, found](NodeId each) {
        if (each >= fixedNodeCount && (uses_[each] & found) != found) {
            uses_[each] |= found;
            if (graph_.nodes[each].passesOn()) {
                pending_.push_back(each);
            }
        }
    };
    for (add(node); !pending_.empty();) {
        const NodeId next = pending_.back();
        pending_.pop_back();
        std::ranges::for_each(graph_.inputsOf(next), add, &Value::node);
    }
}

void TypePointers::findKeeps() {
    for (const Access& access : graph_.accesses) {
        note(access.pointer.node, uses);
        note(access.value.node, access.isStore ? keeps | uses : 0);
    }
    for (const NodeId tested : graph_.nullTests) {
        note(tested, uses);
    }
    for (const auto& [left, right] : graph_.comparisons) {
        note(left.node, keeps | compares | uses);
        note(right.node, keeps | compares | uses);
    }
}

void TypePointers::findAccessUses() {
    std::vector<bool> isToTypePtr(graph_.accesses.size());
    for (const auto& [access, isKnown, offset] : context_.typePtrs) {
        isToTypePtr[access - graph_.accesses.data()] = isKnown && access->value.offset == 0;
    }
    for (const Access& access : graph_.accesses) {
        const auto [node, offset] = access.pointer;
        if (access.isStore) {
            note(node, notices);
            note(access.value.node, isToTypePtr[&access - graph_.accesses.data()] ? 0 : notices);
        } else if (access.width != 8 || offset < 0 || offset >= int{typeSize}) {
            note(node, notices);
        } else if (does(access.value.node, keeps) &&
                   (offset != 0 || graph_.kindOf(access.pointer) == Node::Kind::address)) {
            note(node, notices | (offset == int{type::updateProc} ? keepsUpdateProc : 0));
        }
    }
}

void TypePointers::findCallUses() {
    std::vector<bool> isToTcl(graph_.calls.size());
    for (const auto& [call, signature] : context_.calls) {
        isToTcl[call - graph_.calls.data()] = true;
        for (std::size_t i = 0; i < argumentCount; ++i) {
            const abi::Type type = signature.parameters[i];
            const Value argument = call->arguments[i];
            const bool isHarmless =
                type.isVoid() || (type.is(abi::Base::objType, 1) && argument.offset == 0);
            note(argument.node, (isHarmless ? 0 : notices) | (type.isVoid() ? 0 : uses));
        }
    }
    for (const Call& call : graph_.calls) {
        const bool isLocal = graph_.nodes[call.result].kind == Node::Kind::copy;
        if (!isLocal && !isToTcl[&call - graph_.calls.data()] &&
            !callsTypeProcedure(call, graph_)) {
            for (const Value argument : call.arguments) {
                note(argument.node, exposes);
            }
        }
    }
}

} // namespace tclshim::analysis
