#include "analysis/flow/reach.hpp"

#include "analysis/flow/processor.hpp"

#include <set>

namespace tclshim::analysis {
namespace {

std::set<Address> functionStartsOf(const Program& program, const Listing& listing) {
    std::set<Address> starts(program.unwinding.functions.begin(),
                             program.unwinding.functions.end());
    for (const Symbol& symbol : program.symbols) {
        starts.insert(symbol.place.start);
    }
    for (const Pointer& pointer : listing.pointers) {
        starts.insert(pointer.target);
    }
    for (const Step& step : listing.steps) {
        if (step.action == Step::Action::call && step.from.kind == Operand::Kind::code) {
            starts.insert(step.from.value);
        }
    }
    return starts;
}

/// A call that comes just before the start of another function is one that does not return.
bool fallsThrough(const Step& step, const Step& next, const std::set<Address>& starts) {
    using enum Step::Action;
    if (step.action == call) {
        const auto start = starts.upper_bound(step.address);
        return start == starts.end() || *start > next.address;
    }
    return step.action != jump && step.action != leave && step.action != stop;
}

} // namespace

Reach::Reach(const Program& program)
    : program_(program), listing_(processorOf(program.image).disassemble(program)),
      successors_(listing_.steps.size()) {
    const std::set<Address> starts = functionStartsOf(program, listing_);
    for (StepId id = 0; id < listing_.steps.size(); ++id) {
        const Step& step = listing_.steps[id];
        if (id + 1 < listing_.steps.size() && fallsThrough(step, listing_.steps[id + 1], starts)) {
            successors_[id].push_back(id + 1);
        }
        if (step.from.kind == Operand::Kind::code) {
            addStepAt(step.from.value, successors_[id]);
        } else if (step.from.kind == Operand::Kind::global ||
                   step.from.kind == Operand::Kind::address) {
            addStepAt(listing_.pointers[step.from.value].target, successors_[id]);
        }
    }
    for (const auto& [jump, target] : listing_.cases) {
        addStepAt(target, successors_[jump]);
    }
}

void Reach::addStepAt(Address address, std::vector<StepId>& steps) const {
    if (const StepId id = listing_.firstStepFrom(address);
        program_.isCode(address) && id < listing_.steps.size()) {
        steps.push_back(id);
    }
}

std::vector<StepId> Reach::stepsAt(std::span<const Address> addresses) const {
    std::vector<StepId> steps;
    for (const Address address : addresses) {
        addStepAt(address, steps);
    }
    return steps;
}

/// A step that is marked already stops the search.
void Reach::spread(std::vector<StepId> pending, Marks& marks) const {
    while (!pending.empty()) {
        const StepId id = pending.back();
        pending.pop_back();
        if (!marks[id]) {
            marks[id] = true;
            pending.insert(pending.end(), successors_[id].begin(), successors_[id].end());
        }
    }
}

Instructions Reach::collect(auto isWanted) const {
    Instructions instructions;
    for (StepId id = 0; id < listing_.steps.size(); ++id) {
        if (isWanted(id)) {
            instructions.sorted_.push_back(listing_.steps[id].address);
        }
    }
    return instructions;
}

Instructions Reach::from(std::span<const Address> functions) const {
    Marks reached(listing_.steps.size());
    spread(stepsAt(functions), reached);
    return collect([&reached](StepId id) { return reached[id]; });
}

// Code that these functions do not reach is taken to run, even if no way to it is known.
Instructions Reach::onlyFrom(std::span<const Address> functions) const {
    const std::vector<StepId> entries = stepsAt(functions);
    Marks reached(listing_.steps.size());
    spread(entries, reached);

    std::vector<StepId> others;
    for (StepId id = 0; id < listing_.steps.size(); ++id) {
        if (!reached[id]) {
            others.push_back(id);
        }
    }
    for (const Symbol& symbol : program_.symbols) {
        addStepAt(symbol.place.start, others);
    }
    for (const Pointer& pointer : program_.pointers) {
        addStepAt(pointer.target, others);
    }
    Marks isEntry(listing_.steps.size());
    for (const StepId entry : entries) {
        isEntry[entry] = true;
    }
    Marks runs = isEntry;
    spread(std::move(others), runs);
    return collect([&](StepId id) { return isEntry[id] || !runs[id]; });
}

} // namespace tclshim::analysis
