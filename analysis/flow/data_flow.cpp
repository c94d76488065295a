#include "analysis/flow/data_flow.hpp"

#include "analysis/flow/bindings.hpp"
#include "analysis/flow/simplify.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

using Action = Step::Action;
using Kind = Operand::Kind;

bool isBlockFunction(std::string_view import) {
    constexpr std::array<std::string_view, 6> names{
        "memcpy", "memmove", "memset", "__memcpy_chk", "__memmove_chk", "__memset_chk"};
    return std::ranges::count(names, import) != 0;
}

/// Executes each basic block once, symbolically: a register holds a Value of the graph, not a
/// number.
class Tracer {
public:
    Tracer(const Processor& processor, const Program& program, const Listing& listing,
           const ControlFlow& flow, Graph& graph)
        : processor_(processor), program_(program), steps_(listing.steps), flow_(flow),
          graph_(graph), bindings_(processor, flow, graph, 32 * steps_.size() + (1 << 20)),
          frames_(flow.blocks.size()), changedBy_(flow.blocks.size()),
          resultOf_(flow.blocks.size()), lowestShown_(flow.blocks.size()) {}

    void run() {
        findChangedRegisters();
        for (const BlockId block : flow_.order) {
            runBlock(block);
        }
        connectResults();
        findExits();
        bindings_.connect(Adjacency<>(flow_.blocks.size(), [this](auto add) {
            for (const auto& [callee, call] : localCalls_) {
                add(callee, call);
            }
        }));
    }

private:
    /// The stack pointer and the frame pointer. Each is the same on every path to a block, so a
    /// block takes them from its parent and they need no phi nodes.
    struct Frame {
        std::int32_t top = 0; ///< The stack pointer, as an offset from frameNode.
        Value base; ///< The frame pointer, or unknown if its register is used for something else.
    };

    // Finds the caller-saved registers that each function really changes. With -fipa-ra, gcc keeps
    // a value in such a register across a call of a function that leaves it alone.
    void findChangedRegisters() {
        std::vector<std::pair<BlockId, BlockId>> uses;
        for (BlockId id = 0; id < flow_.blocks.size(); ++id) {
            const Block& block = flow_.blocks[id];
            for (const Step& step : stepsOf(block)) {
                if (step.action == Action::call && localCallee(step.from) != noBlock) {
                    uses.emplace_back(block.root, localCallee(step.from));
                } else if (step.action == Action::call || isTailCall(step, block)) {
                    changedBy_[block.root] = processor_.callerSaved;
                } else if (step.action == Action::repeat) {
                    changedBy_[block.root] |= changedByRepeat(step);
                } else if (step.to.kind == Kind::inRegister && step.action != Action::compare) {
                    changedBy_[block.root] |= setOf({step.to.base}) & processor_.callerSaved;
                }
            }
            for (const BlockId predecessor : flow_.predecessors[id]) {
                if (const BlockId root = flow_.blocks[predecessor].root; root != block.root) {
                    uses.emplace_back(root, block.root);
                    results_.emplace_back(root, resultOf(block.root));
                }
            }
        }
        // Callers inherit the changes of their callees, to a small depth. A deeper change that is
        // missed does no harm: correct code writes a changed register before it reads it again,
        // unless it is the result, and that is always counted.
        for (int depth = 0; depth < 4; ++depth) {
            for (const auto& [user, used] : uses) {
                changedBy_[user] |= changedBy_[used] | setOf({processor_.result});
            }
        }
    }

    RegisterSet changedByRepeat(const Step& step) const {
        RegisterSet changed = setOf({processor_.repeatCount});
        for (const Operand& cursor : {step.to, step.from}) {
            changed |=
                cursor.kind == Kind::memory && cursor.base != noRegister ? setOf({cursor.base}) : 0;
        }
        return changed;
    }

    BlockId localCallee(const Operand& target) const {
        return isLocal(target) ? flow_.blockAt(target.value) : noBlock;
    }

    std::span<const Step> stepsOf(const Block& block) const {
        return std::span(steps_).subspan(block.firstStep, block.endStep - block.firstStep);
    }

    bool isLocal(const Operand& target) const {
        return target.kind == Kind::code && program_.isCode(target.value);
    }

    bool isTailCall(const Step& step, const Block& block) const {
        return step.action == Action::jump && !block.isSwitch && !isLocal(step.from);
    }

    void runBlock(BlockId id) {
        block_ = id;
        const Block& block = flow_.blocks[id];
        frame_ = block.parent == noBlock ? Frame{} : frames_[block.parent];
        for (const Step& step : stepsOf(block)) {
            instruction_ = step.address;
            width_ = step.width;
            isWanted_ = width_ >= 8;
            if (isTailCall(step, block)) {
                results_.emplace_back(block.root, call(step.from));
            } else {
                runStep(step);
            }
        }
        frames_[id] = frame_;
    }

    void runStep(const Step& step) {
        switch (step.action) {
        case Action::move:
            isWanted_ = width_ >= 8 && step.to.kind != Kind::unknown && !isSaving(step);
            move(step);
            break;
        case Action::locate:
            write(step.to, locate(step.from));
            break;
        case Action::add: {
            const Value left = read(step.to);
            write(step.to, sum(left, read(step.from), 0));
            break;
        }
        case Action::select:
            isWanted_ = true;
            write(step.to, {graph_.add({Node::Kind::merge}, {{read(step.to), read(step.from)}})});
            break;
        case Action::compare:
            compare(step);
            break;
        case Action::repeat:
            repeat(step);
            break;
        case Action::call:
            call(step.from);
            break;
        case Action::leave:
            results_.emplace_back(flow_.blocks[block_].root, readRegister(processor_.result));
            break;
        default:
            break;
        }
    }

    void move(const Step& step) {
        const Value value = read(step.from);
        write(step.to, value);
        if (value.node >= fixedNodeCount && processor_.savesRegister(step)) {
            graph_.exits.push_back({value}); // It is pushed as an argument.
        }
    }

    /// Notes that a pointer to a local variable goes where it is not followed. Code that has it can
    /// read that variable, and perhaps all that lies above it in the frame.
    void show(Value pointer) {
        if (pointer.node == frameNode) {
            std::int32_t& lowest = lowestShown_[flow_.blocks[block_].root];
            lowest = std::min(lowest, pointer.offset);
        }
    }

    void findExits() {
        for (const auto& [function, offset, value] : locals_) {
            if (offset >= lowestShown_[function]) {
                graph_.exits.push_back({value});
            }
        }
        for (const auto& [function, value] : results_) {
            if (flow_.blocks[function].isExposed && value.node >= fixedNodeCount) {
                graph_.exits.push_back({value, flow_.starts[function]});
            }
        }
    }

    /// Whether a step only saves a register of the caller, to restore it before returning.
    bool isSaving(const Step& step) const {
        return flow_.blocks[block_].parent == noBlock && processor_.savesRegister(step);
    }

    void compare(const Step& step) {
        isWanted_ = width_ == 8 && step.from.kind != Kind::number;
        const Comparison comparison{read(step.to), read(step.from)};
        if (isWanted_) {
            graph_.comparisons.push_back(comparison);
        } else if (width_ == 8 && comparison.right == Value{zeroNode} &&
                   graph_.kindOf(comparison.left) == Node::Kind::load) {
            graph_.nullTests.push_back(comparison.left.node);
        }
    }

    void repeat(const Step& step) {
        const Value count = readRegister(processor_.repeatCount);
        const std::int64_t size = count.isNumber() ? std::int64_t{count.offset} * step.width : 0;
        if (step.from.kind != Kind::memory ||
            !copySmallBlock(locate(step.to), locate(step.from), size)) {
            write(step.to, read(step.from));
            noteBlock(locate(step.to), locate(step.from), size);
        }
        for (const Operand& cursor : {step.to, step.from}) {
            if (cursor.kind == Kind::memory && cursor.base != noRegister) {
                const Value end = readRegister(cursor.base) + static_cast<std::int32_t>(size);
                writeRegister(cursor.base, size != 0 ? end : Value{});
            }
        }
        writeRegister(processor_.repeatCount, {zeroNode});
    }

    /// Follows the copy of a struct word by word, if it is about the size of a Tcl_Obj.
    bool copySmallBlock(Value to, Value from, std::int64_t size) {
        if (size <= 16 || size > 64 || size % 8 != 0) {
            return false;
        }
        width_ = 8;
        isWanted_ = true;
        const std::size_t first = graph_.accesses.size();
        for (std::int32_t offset = 0; offset < size; offset += 8) {
            store(to + offset, load(from + offset, offset), offset);
        }
        for (Access& access : std::span(graph_.accesses).subspan(first)) {
            access.blockSize = static_cast<std::uint16_t>(size);
        }
        return true;
    }

    /// Records that `size` bytes are filled at `to`, or copied there from `from`. A block of 16
    /// bytes or fewer is left out, because it is too small to be a struct of interest.
    void noteBlock(Value to, Value from, std::int64_t size) {
        const auto width = static_cast<std::uint16_t>(std::min<std::int64_t>(size, UINT16_MAX));
        for (const auto& [pointer, isStore] : {std::pair{to, true}, {from, false}}) {
            if (size > 16 && pointer.node >= fixedNodeCount) {
                graph_.accesses.push_back({pointer, {}, width, isStore});
            }
        }
    }

    Value lookUp(Location location) {
        return isWanted_ ? bindings_.read(block_, location) : bindings_.peek(block_, location);
    }

    Value readRegister(Register which) {
        if (which == processor_.stackPointer) {
            return {frameNode, frame_.top};
        }
        if (which == processor_.framePointer && frame_.base.node == frameNode) {
            return frame_.base;
        }
        return which == noRegister ? Value{zeroNode} : bindings_.read(block_, which);
    }

    void writeRegister(Register which, Value value) {
        if (which == processor_.stackPointer) {
            frame_.top = value.node == frameNode ? value.offset : frame_.top;
            return;
        }
        if (which == processor_.framePointer) {
            // An address deeper in the frame is just a pointer to a local variable, and may differ
            // from one path to another.
            frame_.base =
                value.node == frameNode && value.offset >= -processor_.maxFramePointerDepth
                    ? value
                    : Value{};
        }
        bindings_.write(block_, which, value);
    }

    Value sum(Value base, Value index, std::uint8_t shift) {
        if (index.isNumber()) {
            return base +
                   static_cast<std::int32_t>(static_cast<std::uint32_t>(index.offset) << shift);
        }
        if (base.isNumber() && shift == 0) {
            return index + base.offset;
        }
        show(base);
        show(index);
        if (index.node == unknownNode && base.node < fixedNodeCount) {
            return {};
        }
        return {graph_.add({.kind = Node::Kind::sum, .detail = shift}, {{base, index}})};
    }

    Value locate(const Operand& operand) {
        if (operand.kind == Kind::global || operand.kind == Kind::address) {
            const auto pointer = static_cast<std::uint32_t>(operand.value);
            return {graph_.add({.kind = Node::Kind::address, .detail = pointer}), operand.shift};
        }
        if (operand.kind != Kind::memory) {
            return {};
        }
        const Value base = readRegister(operand.base);
        return sum(base, readRegister(operand.index), operand.shift) + operand.value;
    }

    Value load(Value pointer, std::int32_t displacement) {
        if (pointer.node == frameNode) {
            return pointer.offset < 0 ? lookUp(pointer.offset) : Value{};
        }
        const std::optional<Address> address = graph_.addressOf(pointer);
        const Pointer* constant = address && width_ == 8 ? program_.constantAt(*address) : nullptr;
        const Value value = constant != nullptr
                                ? graph_.addAddress(*constant)
                                : Value{graph_.add({Node::Kind::load, width_}, {{pointer}})};
        graph_.accesses.push_back({pointer, value, width_, false, instruction_, displacement});
        return value;
    }

    Value read(const Operand& operand) {
        switch (operand.kind) {
        case Kind::inRegister:
            return operand.is(processor_.stackPointer) || operand.is(processor_.framePointer)
                       ? readRegister(operand.base)
                       : lookUp(operand.base);
        case Kind::number:
            return {operand.value < 0 && width_ < 8 ? narrowNode : zeroNode, operand.value};
        case Kind::address:
            return locate(operand);
        case Kind::memory:
        case Kind::global:
            return load(locate(operand), operand.value);
        default:
            return {};
        }
    }

    void write(const Operand& operand, Value value) {
        if (operand.kind == Kind::inRegister) {
            writeRegister(operand.base, value);
        } else if (operand.kind != Kind::unknown) {
            store(locate(operand), value, operand.value);
        }
    }

    void store(Value pointer, Value value, std::int32_t displacement) {
        if (pointer.node != frameNode) {
            graph_.accesses.push_back({pointer, value, width_, true, instruction_, displacement});
        } else if (pointer.offset < 0) {
            bindings_.write(block_, pointer.offset, value);
            if (value.node >= fixedNodeCount && width_ == 8) {
                locals_.emplace_back(flow_.blocks[block_].root, pointer.offset, value);
            }
        }
        show(value);
    }

    Value call(const Operand& target) {
        const auto index = static_cast<std::uint32_t>(graph_.calls.size());
        Call call{};
        if (target.kind == Kind::code) {
            call.callee = {zeroNode, target.value};
        } else {
            call.callee = read(target);
        }
        for (std::size_t i = 0; i < argumentCount; ++i) {
            call.arguments[i] = readRegister(processor_.arguments[i]);
        }
        const std::string_view import =
            target.kind == Kind::code ? program_.importAt(target.value) : "";
        bool isFollowed = false;
        if (isBlockFunction(import)) {
            const auto [to, from, size] =
                std::tie(call.arguments[0], call.arguments[1], call.arguments[2]);
            const std::int32_t count = size.isNumber() ? size.offset : 0;
            isFollowed =
                import.find("memset") == std::string_view::npos && copySmallBlock(to, from, count);
            if (!isFollowed) {
                noteBlock(to, from, count);
            }
        }
        RegisterSet changed = processor_.callerSaved;
        if (const BlockId callee = localCallee(target); callee != noBlock) {
            changed = changedBy_[callee];
            call.result =
                graph_.add({.kind = Node::Kind::copy, .detail = index}, {{resultOf(callee)}});
            localCalls_.emplace_back(callee, index);
        } else {
            call.result = graph_.add({.kind = Node::Kind::call, .detail = index}, {{call.callee}});
        }
        for (std::size_t i = 0; i < argumentCount && !isFollowed; ++i) {
            if (const Value pointer = call.arguments[i];
                pointer.node == frameNode && pointer.offset < 0) {
                show(pointer);
                const Node output{Node::Kind::output, static_cast<std::uint8_t>(i), index};
                bindings_.write(block_, pointer.offset, {graph_.add(output)});
            }
        }
        bindings_.forget(block_, changed);
        if ((changed & setOf({processor_.result})) != 0) {
            writeRegister(processor_.result, {call.result});
        }
        call.instruction = instruction_;
        graph_.calls.push_back(call);
        return {call.result};
    }

    Value resultOf(BlockId function) {
        if (resultOf_[function] == unknownNode) {
            resultOf_[function] = graph_.add({Node::Kind::merge});
        }
        return {resultOf_[function]};
    }

    void connectResults() {
        const Adjacency<Value> results(flow_.blocks.size(), [this](auto add) {
            for (const auto& [function, value] : results_) {
                add(function, value);
            }
        });
        for (BlockId function = 0; function < resultOf_.size(); ++function) {
            if (resultOf_[function] != unknownNode) {
                graph_.setInputs(resultOf_[function], results[function]);
            }
        }
    }

    const Processor processor_; ///< A copy, which saves an indirection at each use of a register.
    const Program& program_;
    const Array<Step>& steps_;
    const ControlFlow& flow_;
    Graph& graph_;
    Bindings bindings_;
    Array<Frame> frames_;          ///< The frame at the end of each block.
    Array<RegisterSet> changedBy_; ///< What each function changes, by its root block.
    Array<NodeId> resultOf_;       ///< The phi node of each function's results, by its root block.
    /// Each function with a value that it may return.
    Array<std::pair<BlockId, Value>> results_;
    /// Each function of this binary with a call of it, as an index into Graph::calls.
    Array<std::pair<BlockId, std::uint32_t>> localCalls_;
    /// Each store in a local variable: its function's root block, its offset, and the value.
    Array<std::tuple<BlockId, std::int32_t, Value>> locals_;
    Array<std::int32_t> lowestShown_; ///< The least offset given to `show`, by root block.
    BlockId block_ = 0;
    Address instruction_ = 0;
    Frame frame_;
    std::uint8_t width_ = 8;
    /// Whether the current step's operands are worth a search beyond its block. Most operands of
    /// fewer than 8 bytes are not, because they cannot be pointers.
    bool isWanted_ = true;
};

Graph trace(const Program& program) {
    const Processor& processor = processorOf(program.image);
    Listing listing = processor.disassemble(program);
    ControlFlow flow = findControlFlow(program, listing);

    Graph graph;
    // These sizes are generous. Reserved pages that are never written cost nothing, whereas an
    // array that grows is copied to new pages.
    graph.nodes.reserve(4 * listing.steps.size());
    graph.inputs.reserve(6 * listing.steps.size());
    graph.accesses.reserve(listing.steps.size() / 2);
    graph.calls.reserve(listing.steps.size() / 4);

    graph.codeMap = CodeMap(program, listing);
    graph.pointers = std::move(listing.pointers);

    Tracer(processor, program, listing, flow, graph).run();
    graph.blockStarts = std::move(flow.starts);
    return graph;
}

} // namespace

Graph traceDataFlow(const Program& program) {
    Graph graph = trace(program);
    simplify(graph, program);
    return graph;
}

} // namespace tclshim::analysis
