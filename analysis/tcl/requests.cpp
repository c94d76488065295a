#include "analysis/tcl/requests.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace tclshim::analysis {
namespace {

bool asksForTcl(const TclCall& call, const Program& program, const Graph& graph) {
    if (!call.signature.attributes.has(abi::Attribute::requiresVersion)) {
        return false;
    }
    const std::vector<std::string_view> packages = textsOf(call.call->arguments[1], program, graph);
    return std::ranges::count(packages, "Tcl") + std::ranges::count(packages, "tcl") != 0;
}

} // namespace

bool isVersionCheck(const Call& call, const Program& program, const Graph& graph) {
    const std::string_view name = importCalledBy(call, program, graph);
    const abi::Export* function =
        name.starts_with("Tcl") ? abi::findExportOutsideTables(name) : nullptr;
    return function != nullptr && function->attributes.has(abi::Attribute::checksOwnVersion);
}

// Tcl_InitStubs asks once loosely and once exactly, and decides between the two as it runs. So what
// counts is the arguments of the function that passes the version on.
std::vector<Request> findRequests(const Program& program, const Graph& graph,
                                  std::span<const TclCall> calls) {
    std::set<std::pair<std::string_view, bool>> found;
    const auto note = [&](Value version, Value flags) {
        for (const std::string_view text : textsOf(version, program, graph)) {
            found.emplace(text, flags.isNumber() && (flags.offset & 1) != 0);
        }
    };
    std::unordered_set<NodeId> relays;
    for (const TclCall& call : calls) {
        if (!asksForTcl(call, program, graph)) {
            continue;
        }
        const Value version = call.call->arguments[2];
        if (graph.kindOf(version) == Node::Kind::parameter) {
            relays.insert(version.node);
        } else {
            note(version, call.call->arguments[3]);
        }
    }
    for (const Call& call : graph.calls) {
        const bool isLocal = graph.nodes[call.result].kind == Node::Kind::copy;
        if (isLocal ? relays.contains(graph.parameterOf(call.callee.offset, 1))
                    : isVersionCheck(call, program, graph)) {
            note(call.arguments[1], call.arguments[2]);
        }
    }
    if (found.empty()) {
        for (const NodeId relay : relays) {
            note({relay}, {});
        }
    }

    std::vector<Request> requests;
    requests.reserve(found.size());
    for (const auto& [version, isExact] : found) {
        requests.push_back({std::string(version), isExact});
    }
    return requests;
}

} // namespace tclshim::analysis
