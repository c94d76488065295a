#include "analysis/flow/blocks.hpp"

#include "abi/registry.hpp"
#include "abi/table.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace tclshim::analysis {
namespace {

using Action = Step::Action;
using Kind = Operand::Kind;
constexpr StepId noStep = ~StepId{0};

bool neverReturns(std::string_view import) {
    constexpr std::array<std::string_view, 18> names{"abort",
                                                     "exit",
                                                     "_exit",
                                                     "_Exit",
                                                     "longjmp",
                                                     "siglongjmp",
                                                     "__longjmp_chk",
                                                     "pthread_exit",
                                                     "err",
                                                     "errx",
                                                     "__assert_fail",
                                                     "__stack_chk_fail",
                                                     "__cxa_throw",
                                                     "__cxa_rethrow",
                                                     "__cxa_bad_cast",
                                                     "__cxa_throw_bad_array_new_length",
                                                     "_Unwind_Resume",
                                                     "_ZSt9terminatev"};
    return std::ranges::count(names, import) != 0 ||
           abi::exportHas(import, abi::Attribute::neverReturns) ||
           (import.starts_with("__asan_report_") && !import.ends_with("_noabort")) ||
           (import.starts_with("__ubsan_handle_") && import.ends_with("_abort")) ||
           (import.starts_with("_ZSt") && import.find("__throw_") != std::string_view::npos);
}

/// Whether a call through a pointer may be of a public slot that never returns, such as Tcl_Panic.
bool mayBeFatalSlot(const Operand& callee) {
    const std::span<const abi::Slot> slots = abi::slotsOf(abi::Table::core);
    const auto offset = static_cast<std::size_t>(callee.value) - sizeof(abi::TableHeader);
    const std::size_t number = offset / sizeof(void*);
    return callee.kind == Kind::memory && offset % sizeof(void*) == 0 && number < slots.size() &&
           slots[number].has(abi::Attribute::neverReturns);
}

struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    /// Whether the edge is the return from a call that may never return. Such an edge is kept only
    /// if nothing else leads to its target.
    bool isDoubtful = false;
};

class Builder {
public:
    Builder(const Program& program, const Listing& listing)
        : program_(program), listing_(listing), steps_(listing.steps), marks_(steps_.size() + 1) {}

    ControlFlow build() {
        markFunctions();
        findJumps();
        findSwitches();
        findHandlers();
        findFallThroughs();
        cutBlocks();
        traverse();
        return std::move(flow_);
    }

private:
    /// What is known about a step. A `leader` starts a basic block, and a `function` starts an
    /// entry of the unwind tables. The others become the flags of a Block.
    enum Mark : std::uint8_t { leader = 1, called = 2, exposed = 4, function = 8, isSwitch = 16 };

    StepId mark(Address address, unsigned marks) {
        const StepId step = program_.isCode(address) ? listing_.firstStepFrom(address) : noStep;
        if (step >= steps_.size()) {
            return noStep;
        }
        marks_[step] |= marks | leader;
        return step;
    }

    void link(StepId from, Address to) {
        if (const StepId step = mark(to, leader); step != noStep) {
            marks_[from + 1] |= leader;
            edges_.push_back({from, step});
        }
    }

    void markFunctions() {
        marks_[0] |= leader;
        for (const Address start : program_.unwinding.functions) {
            mark(start, function);
        }
        for (const Symbol& symbol : program_.symbols) {
            if (symbol.isFunction) {
                mark(symbol.place.start, exposed);
            }
        }
        std::set<Address> cases; // In a fixed program, a jump table holds pointers.
        if (program_.image.isFixed()) {
            std::ranges::transform(listing_.cases, std::inserter(cases, cases.end()),
                                   &SwitchCase::target);
        }
        for (const auto* pointers : {&program_.pointers, &listing_.pointers}) {
            for (const Pointer pointer : *pointers) {
                mark(pointer.target, cases.contains(pointer.target) ? leader : exposed);
            }
        }
    }

    void findJumps() {
        for (StepId id = 0; id < steps_.size(); ++id) {
            const Step& step = steps_[id];
            if (step.action < Action::call) {
                continue;
            }
            if (step.action != Action::call) {
                marks_[id + 1] |= leader;
            }
            if (step.from.kind == Kind::code && step.action == Action::call) {
                mark(step.from.value, called);
            } else if (step.from.kind == Kind::code) {
                link(id, step.from.value);
            }
        }
    }

    void findSwitches() {
        for (const auto [jump, target] : listing_.cases) {
            marks_[jump] |= isSwitch;
            if (edges_.size() < listing_.maxEdges()) {
                link(jump, target);
            }
        }
    }

    void findHandlers() {
        StepId id = 0;
        for (const auto& [calls, landingPad] : program_.unwinding.handlers) {
            for (id = std::max(id, listing_.firstStepFrom(calls.start));
                 id < steps_.size() && calls.contains(steps_[id].address); ++id) {
                if (steps_[id].action == Action::call) {
                    link(id, landingPad);
                }
            }
        }
    }

    /// Whether the function at an address is short and has no return or jump, like a wrapper of
    /// abort. It can then be left only through a call that does not return.
    bool isDeadEnd(Address start) const {
        constexpr StepId longest = 256;
        const StepId first = listing_.firstStepFrom(start);
        for (StepId id = first; id < steps_.size() && id - first < longest; ++id) {
            if (steps_[id].action == Action::leave || steps_[id].action == Action::jump) {
                return false;
            }
            if ((marks_[id + 1] & function) != 0) {
                return true;
            }
        }
        return false;
    }

    void findFallThroughs() {
        for (StepId id = 0; id + 1 < steps_.size(); ++id) {
            const Step& step = steps_[id];
            const unsigned next = marks_[id + 1];
            if ((next & leader) == 0 || (next & function) != 0 ||
                (step.action > Action::call && step.action != Action::branch)) {
                continue;
            }
            bool isDoubtful = false;
            if (step.action == Action::call && step.from.kind == Kind::code) {
                isDoubtful = program_.isCode(step.from.value)
                                 ? isDeadEnd(step.from.value)
                                 : neverReturns(program_.importAt(step.from.value));
            } else if (step.action == Action::call) {
                isDoubtful = mayBeFatalSlot(step.from);
            }
            edges_.push_back({id, id + 1, isDoubtful});
        }
    }

    void cutBlocks() {
        Array<BlockId> blockOf(steps_.size());
        for (StepId id = 0; id < steps_.size(); ++id) {
            const unsigned marks = marks_[id];
            if ((marks & leader) != 0) {
                flow_.blocks.push_back({.firstStep = id,
                                        .endStep = id,
                                        .isCalled = (marks & called) != 0,
                                        .isExposed = (marks & exposed) != 0});
                flow_.starts.push_back(steps_[id].address);
            }
            flow_.blocks.back().endStep = id + 1;
            flow_.blocks.back().isSwitch = (marks & isSwitch) != 0;
            blockOf[id] = flow_.blocks.size() - 1;
        }
        for (Edge& edge : edges_) {
            edge.from = blockOf[edge.from];
            edge.to = blockOf[edge.to];
        }
    }

    void reach(BlockId id, BlockId parent) {
        Block& block = flow_.blocks[id];
        if (block.root == noBlock) {
            block.parent = parent;
            block.root = parent == noBlock ? id : flow_.blocks[parent].root;
            flow_.order.push_back(id);
        }
    }

    /// Searches breadth first from the blocks reached so far. A doubtful edge is tried only when no
    /// other is left, and stops being doubtful if it is the first to reach its target.
    void spread(const Adjacency<>& exits) {
        std::vector<Edge*> postponed;
        while (spreadCount_ < flow_.order.size() || !postponed.empty()) {
            if (spreadCount_ == flow_.order.size()) {
                Edge& edge = *postponed.back();
                postponed.pop_back();
                edge.isDoubtful = flow_.blocks[edge.to].root != noBlock;
                reach(edge.to, edge.from);
                continue;
            }
            for (const std::uint32_t exit : exits[flow_.order[spreadCount_++]]) {
                if (edges_[exit].isDoubtful) {
                    postponed.push_back(&edges_[exit]);
                } else {
                    reach(edges_[exit].to, edges_[exit].from);
                }
            }
        }
    }

    void traverse() {
        const std::size_t count = flow_.blocks.size();
        const Adjacency<> exits(count, [this](auto add) {
            for (std::uint32_t i = 0; i < edges_.size(); ++i) {
                add(edges_[i].from, i);
            }
        });
        for (BlockId id = 0; id < count; ++id) {
            if (flow_.blocks[id].isCalled || flow_.blocks[id].isExposed) {
                reach(id, noBlock);
            }
        }
        spread(exits);
        // A block that is left is dead code, or is reached in a way that was not seen. Those with
        // no edge into them become roots first, so that the cold part of a function, which the
        // linker may put before the function, is reached from it.
        std::vector<bool> hasEntrance(count);
        for (const Edge& edge : edges_) {
            hasEntrance[edge.to] = true;
        }
        for (const bool takesAny : {false, true}) {
            for (BlockId id = 0; id < count; ++id) {
                if (takesAny || !hasEntrance[id]) {
                    reach(id, noBlock);
                    spread(exits);
                }
            }
        }
        flow_.predecessors = Adjacency<>(count, [this](auto add) {
            for (const Edge& edge : edges_) {
                if (!edge.isDoubtful) {
                    add(edge.to, edge.from);
                }
            }
        });
    }

    const Program& program_;
    const Listing& listing_;
    const Array<Step>& steps_;
    Array<std::uint8_t> marks_;
    Array<Edge> edges_; ///< They join steps until cutBlocks has run, and blocks after that.
    std::size_t spreadCount_ = 0; ///< How many blocks of flow_.order have had their exits followed.
    ControlFlow flow_;
};

} // namespace

BlockId ControlFlow::blockAt(Address address) const {
    const auto found = std::ranges::lower_bound(starts, address);
    return found == starts.end() ? noBlock : static_cast<BlockId>(found - starts.begin());
}

ControlFlow findControlFlow(const Program& program, const Listing& listing) {
    return Builder(program, listing).build();
}

} // namespace tclshim::analysis
