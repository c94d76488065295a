// Where each value in a binary comes from and goes to: static single assignment, across functions.
#pragma once

#include "analysis/elf/image.hpp"
#include "analysis/flow/adjacency.hpp"
#include "analysis/flow/processor.hpp"

#include <array>
#include <unordered_map>

namespace tclshim::analysis {

using NodeId = std::uint32_t;

/// Every graph starts with these nodes.
inline constexpr NodeId unknownNode = 0;
inline constexpr NodeId zeroNode = 1;   ///< With an offset, any number.
inline constexpr NodeId narrowNode = 2; ///< The same, for a negative number in only 32 bits.
inline constexpr NodeId frameNode = 3;  ///< The stack pointer as its function started.
inline constexpr NodeId lostNode = 4;   ///< A register, in code that has no known way in.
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
        load,    ///< Of `width` bytes, from where its input points.
        sum,     ///< Its first input, plus its second shifted left by `detail`.
        call,    ///< The result of Graph::calls[detail], which calls its input.
        output,  ///< What Graph::calls[detail] left on the stack, through argument number `width`.
        // Each of the rest has the value of one of its inputs.
        merge,     ///< Paths meet.
        parameter, ///< Its inputs are the callers' arguments.
        copy,      ///< The result of one call of a local function, or one reading of a variable.
        variable,  ///< Its inputs are all that is stored at the address `detail`.
    };
    Kind kind;
    std::uint8_t width = 8;
    std::uint32_t detail = 0;
    std::uint32_t firstInput = 0;
    std::uint32_t inputCount = 0;

    bool passesOn() const { return kind >= Kind::merge; }
};

struct Call {
    Value callee;
    NodeId result; ///< The nodes of its outputs follow this one.
    std::array<Value, argumentCount> arguments;
};

/// A store or a load, anywhere but on the stack.
struct Access {
    Value pointer;
    Value value;
    std::uint16_t width; ///< More than a register's for a block that is copied or filled.
    bool isStore;
};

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
    /// The address that a value is, if it is a constant one.
    std::optional<Address> addressOf(Value value) const;
    /// A parameter of the function at that address: unknownNode if the function never reads it.
    NodeId parameterOf(Address function, std::size_t number) const;
    /// What a call left in the local variable that an argument points to, or unknownNode.
    NodeId outputOf(const Call& call, std::size_t argument) const;

    /// Where a value may come from: values of nodes that do not just pass one on. To keep the whole
    /// analysis linear, the search is short, and unknownNode stands for what it did not reach.
    std::vector<Value> originsOf(Value value) const;

    Array<Node> nodes = Array<Node>(fixedNodeCount, {Node::Kind::fixed});
    Array<Value> inputs;
    /// For each node, those that have it as an input, with that input's offset.
    Adjacency<Value> users;

    /// Those in the code, and then one for each other address node.
    std::vector<Pointer> pointers;
    Array<Call> calls;
    Array<Access> accesses;
    Array<Comparison> comparisons;
    Array<NodeId> nullTests; ///< The loads whose results are at once compared with null.
    Array<Address> blockStarts;
    std::unordered_map<std::uint64_t, NodeId> parameters; ///< By block * argumentCount + number.
    std::unordered_map<Address, NodeId> variables;
    bool isComplete = true; ///< False if the code was too tangled to follow in linear time.
};

} // namespace tclshim::analysis
