#include "analysis/obj_types/objects.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

/// Whether 8.6's Tcl_Obj has a field of this size there. The internalRep may hold anything.
bool fitsObjectField(const Access& access) {
    switch (access.pointer.offset) {
    case object::refCount:
    case object::length:
        return access.width == 4;
    case object::bytes:
    case object::type:
        return access.width >= 8;
    default:
        return access.pointer.offset >= object::contents;
    }
}

} // namespace

Objects::Objects(const Program& program, const Graph& graph, std::span<const TclCall> calls,
                 std::span<const Footprint> footprints, const std::vector<bool>& known)
    : graph_(graph), footprints_(footprints), known_(known), isRuledOut_(graph.nodes.size()) {
    std::vector<NodeId> pending;
    const auto ruleOut = [&](NodeId node) {
        if (node >= fixedNodeCount && !isRuledOut_[node]) {
            isRuledOut_[node] = true;
            pending.push_back(node);
        }
    };
    for (const Access& access : graph.accesses) {
        const Footprint& footprint = footprints[access.pointer.node];
        if (!footprint.fitsAnObject() ||
            (!fitsObjectField(access) && !footprint.isCopiedInAndOut())) {
            ruleOut(access.pointer.node);
        }
    }
    for (const auto& [call, signature] : calls) {
        for (std::size_t i = 0; i < argumentCount; ++i) {
            if (call->arguments[i].offset == 0 && isOtherStruct(signature.parameters[i])) {
                ruleOut(call->arguments[i].node);
            }
        }
    }
    for (NodeId id = fixedNodeCount; id < graph.nodes.size(); ++id) {
        if (graph.nodes[id].kind == Node::Kind::sum && graph.inputsOf(id)[0].node == frameNode) {
            isRuledOut_[id] = true; // It is an element of a local array.
        }
    }
    // What a function uses as another struct was that struct in its caller too. The search does not
    // go back into a function's result or a variable, which may give other users other things.
    while (!pending.empty()) {
        const NodeId node = pending.back();
        pending.pop_back();
        const Node::Kind kind = graph.nodes[node].kind;
        for (const Value input : graph.inputsOf(node)) {
            if (input.offset == 0 && (kind == Node::Kind::parameter || kind == Node::Kind::merge)) {
                ruleOut(input.node);
            }
        }
    }
    for (const NodeId block : findAllocations(program, graph, calls)) {
        isRuledOut_[block] = true;
    }
    findPassedObjects(program, calls);
}

void Objects::findPassedObjects(const Program& program, std::span<const TclCall> calls) {
    std::vector<bool> isToTcl(graph_.calls.size());
    for (const TclCall& each : calls) {
        isToTcl[each.call - graph_.calls.data()] = true;
    }
    std::array<bool, argumentCount> isPassed{};
    for (const Call& call : graph_.calls) {
        for (std::size_t i = 0;
             i < argumentCount && !call.callee.isNumber() && !isToTcl[&call - graph_.calls.data()];
             ++i) {
            isPassed[i] |= call.arguments[i].offset == 0 && isKnown(call.arguments[i].node);
        }
    }
    std::vector<NodeId> parameters;
    for (const std::vector<Pointer>* pointers : {&graph_.pointers, &program.pointers}) {
        for (const Pointer pointer : *pointers) {
            for (std::size_t i = 0; i < argumentCount && program.isCode(pointer.target); ++i) {
                if (isPassed[i]) {
                    parameters.push_back(graph_.parameterOf(pointer.target, i));
                }
            }
        }
    }
    mayBePassed_ = graph_.reachedFrom(parameters);
}

/// The nodes that may hold `&objPtr->typePtr`.
std::vector<bool> Objects::findPointersToTypePtrs() const {
    std::vector<NodeId> starts;
    for (NodeId node = fixedNodeCount; node < graph_.nodes.size(); ++node) {
        for (const Value user : isKnown(node) ? graph_.users[node] : std::span<const Value>()) {
            if (user.offset == object::type && graph_.nodes[user.node].passesOn()) {
                starts.push_back(user.node);
            }
        }
    }
    return graph_.reachedFrom(starts);
}

std::vector<TypePtrAccess> Objects::findTypePtrAccesses() const {
    const std::vector<bool> pointsToTypePtr = findPointersToTypePtrs();
    std::vector<TypePtrAccess> found;
    for (const Access& access : graph_.accesses) {
        const auto [node, offset] = access.pointer;
        if (access.instruction == 0 || access.width < 8 ||
            graph_.kindOf(access.pointer) == Node::Kind::address) {
            continue;
        }
        const bool spansField =
            offset >= 0 && offset < object::type && offset + access.width > object::type;
        if (offset == object::type ? isPossible(node) : spansField && isKnown(node)) {
            found.push_back({&access, isKnown(node), object::type - offset});
        } else if (offset == 0 && pointsToTypePtr[node]) {
            found.push_back({&access, true, 0});
        }
    }
    // An instruction that both loads and stores there does arithmetic, so the field is a number.
    const auto isUpdate = [](const Access& access) {
        return access.isStore && access.blockSize == 0 &&
               (&access)[-1].instruction == access.instruction && !(&access)[-1].isStore;
    };
    const Access* first = graph_.accesses.data();
    const Access* end = first + graph_.accesses.size();
    std::erase_if(found, [&](TypePtrAccess each) {
        return (each.access != first && isUpdate(*each.access)) ||
               (each.access + 1 != end && isUpdate(each.access[1]));
    });
    return found;
}

} // namespace tclshim::analysis
