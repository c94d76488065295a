// The data-flow graph of a whole binary: where each value comes from, and where it goes.
//
// It is in static single assignment (SSA) form, extended across functions. A *node* is one
// definition of a value, and its *inputs* are the values that it is made from. Here a Value is what
// a register can hold, and has nothing to do with a Tcl_Obj.
#pragma once

#include "analysis/elf/image.hpp"
#include "analysis/flow/adjacency.hpp"
#include "analysis/flow/code_map.hpp"
#include "analysis/flow/processor.hpp"

#include <array>
#include <unordered_map>

namespace tclshim::analysis {

using NodeId = std::uint32_t;

// Every graph starts with these nodes, whose kind is `fixed`.

/// A value about which nothing is known.
inline constexpr NodeId unknownNode = 0;
/// The number 0. A Value with this node is the constant in its offset.
inline constexpr NodeId zeroNode = 1;
/// Like zeroNode, for a negative constant that was written to no more than 32 bits.
inline constexpr NodeId narrowNode = 2;
/// The stack pointer that the current function started with.
inline constexpr NodeId frameNode = 3;
/// What a callee-saved register holds at a function's entry. Code that uses this value is most
/// likely the middle of a function, entered by a jump that the analysis did not see.
inline constexpr NodeId lostNode = 4;
inline constexpr NodeId fixedNodeCount = 5;

/// A node's value, plus a constant.
struct Value {
    NodeId node = unknownNode;
    std::int32_t offset = 0;

    Value operator+(std::int32_t more) const {
        const auto sum = static_cast<std::uint32_t>(offset) + static_cast<std::uint32_t>(more);
        return {node, node == unknownNode ? 0 : static_cast<std::int32_t>(sum)};
    }
    bool isNumber() const { return node == zeroNode || node == narrowNode; }
    friend bool operator==(const Value&, const Value&) = default;
};

struct Node {
    enum class Kind : std::uint8_t {
        fixed,
        address, ///< The target of Graph::pointers[detail].
        load,    ///< The `width` bytes of memory that its input points to.
        sum,     ///< Its first input, plus its second shifted left by `detail`.
        call,    ///< The result of Graph::calls[detail], which calls its input.
        output, ///< What Graph::calls[detail] stored in the local variable that its argument number
                ///< `width` points to.
        // Each of the rest has the value of one of its inputs.
        merge,     ///< A phi node: it has an input for each path that leads to it.
        parameter, ///< A function's parameter. Its inputs are the callers' arguments.
        copy,      ///< The result of one call of a local function, or one reading of a variable.
        variable,  ///< The global variable at `detail`. Its inputs are all that is stored in it.
    };
    Kind kind;
    std::uint8_t width = 8;
    std::uint32_t detail = 0;
    std::uint32_t firstInput = 0;
    std::uint32_t inputCount = 0;

    /// Whether it computes nothing, and only has the value of one of its inputs.
    bool passesOn() const { return kind >= Kind::merge; }
};

struct Call {
    Value callee;
    NodeId result; ///< The call's `output` nodes come straight after this node.
    std::array<Value, argumentCount> arguments;
    Address instruction = 0;
};

/// A store or a load, anywhere but on the stack.
struct Access {
    Value pointer;
    Value value;
    std::uint16_t width; ///< In bytes. For a memcpy, a memset or the like, the size of the block.
    bool isStore;
    Address instruction = 0; ///< 0 for a block, unless it is a small one that is copied.
    /// What the instruction adds to its registers to get there. In a small block that is copied,
    /// each word has an Access of its own, and this is the word's offset.
    std::int32_t displacement = 0;
    std::uint16_t blockSize = 0; ///< The size of that small block.
};

/// A value that leaves the graph's sight by way of the stack, or as the result of a function whose
/// callers are not all known. A register may hold a result by chance, with no caller to want it.
struct Exit {
    Value value;
    Address function = 0; ///< The function that returns it, or 0 if it leaves by the stack.
};

/// An operation that the graph does not follow, such as a subtraction, counts as a comparison of
/// each of its operands with an unknown value.
struct Comparison {
    Value left;
    Value right;
};

struct Graph {
    NodeId add(Node node, std::span<const Value> sources = {});
    Value addAddress(const Pointer& pointer);
    void setInputs(NodeId id, std::span<const Value> sources);

    std::span<const Value> inputsOf(NodeId id) const {
        return std::span(inputs).subspan(nodes[id].firstInput, nodes[id].inputCount);
    }
    Node::Kind kindOf(Value value) const { return nodes[value.node].kind; }
    /// The address in the library that a value points to, if that is a constant.
    std::optional<Address> addressOf(Value value) const;
    /// A parameter of the function at that address: unknownNode if the function never reads it.
    NodeId parameterOf(Address function, std::size_t number) const;
    /// What a call left in the local variable that an argument points to, or unknownNode.
    NodeId outputOf(const Call& call, std::size_t argument) const;

    /// The *origins* of a value: the definitions that it may come from, found by going back through
    /// every node that only passes a value on. To keep the whole analysis linear, the search is
    /// short, and unknownNode stands for what it did not reach.
    std::vector<Value> originsOf(Value value) const;
    /// For each node, whether it is one of `starts` or may have the very value of one.
    std::vector<bool> reachedFrom(std::vector<NodeId> starts) const;

    Array<Node> nodes = Array<Node>(fixedNodeCount, {Node::Kind::fixed});
    Array<Value> inputs;
    /// The def-use chains: for each node, the nodes that have it as an input, each with the offset
    /// of that input.
    Adjacency<Value> users;

    /// What `address` nodes refer to: first Listing::pointers, then the pointers read from data.
    std::vector<Pointer> pointers;
    Array<Call> calls;
    Array<Access> accesses;
    Array<Comparison> comparisons;
    Array<NodeId> nullTests; ///< The loads whose results are at once compared with null.
    Array<Exit> exits;
    Array<Address> blockStarts;
    CodeMap codeMap;
    std::unordered_map<std::uint64_t, NodeId> parameters; ///< By block * argumentCount + number.
    std::unordered_map<Address, NodeId> variables;        ///< The node of each global variable.
    bool isComplete = true; ///< False if the code was too tangled to follow in linear time.
};

} // namespace tclshim::analysis
