// Which of Tcl's structs each pointer points to, as the calls that take or give it reveal.
#pragma once

#include "analysis/tcl/table_use.hpp"

namespace tclshim::analysis {

/// The offsets of a Tcl_Obj's fields, which are the same in Tcl 8 and 9.
namespace object {
inline constexpr std::int32_t refCount = 0, bytes = 8, length = 16, type = 24, contents = 32,
                              size = 48;
}

/// Client data that is given to Tcl along with a callback comes back as its first parameter.
struct Handovers {
    std::unordered_multimap<NodeId, Value> sources;      ///< By parameter.
    std::unordered_multimap<NodeId, Value> destinations; ///< In the form of Graph::users.
};

Handovers findHandovers(const Graph& graph, std::span<const TclCall> calls);

/// Whether a type is a pointer to one of Tcl's structs other than a Tcl_Obj or a Tcl_ObjType.
constexpr bool isOtherStruct(abi::Type type) {
    return type.indirections == 1 && type.base >= abi::Base::channel &&
           type.base != abi::Base::obj && type.base != abi::Base::objType;
}

/// The results of the calls that return new memory, such as malloc and Tcl_Alloc.
std::vector<NodeId> findAllocations(const Program& program, const Graph& graph,
                                    std::span<const TclCall> calls);

/// For each node, whether it may point to a Tcl_Obj. The `given` ones are known to.
std::vector<bool> findObjects(const Graph& graph, std::span<const TclCall> calls,
                              std::span<const NodeId> given);

/// The nodes that may point to the extension's own memory. One pointer may be such a struct on one
/// path and Tcl's on another, as client data often is.
std::vector<bool> findOwnMemory(const Program& program, const Graph& graph,
                                std::span<const TclCall> calls);

struct PrivateAccess {
    PrivateField field;
    const Access* access;
};

/// Where the code touches Tcl's private structs. This refuses binaries, so it counts only pointers
/// that point to the same kind of struct on every path.
std::vector<PrivateAccess> findPrivateAccesses(const Program& program, const Graph& graph,
                                               std::span<const TclCall> calls);

/// Sorted, and without repeats.
std::vector<PrivateField> fieldsOf(std::span<const PrivateAccess> accesses);

/// A parameter of the function that an argument points to, or unknownNode.
NodeId parameterOfCallback(const Graph& graph, Value callback, std::size_t number);

} // namespace tclshim::analysis
