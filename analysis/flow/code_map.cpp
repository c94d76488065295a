#include "analysis/flow/code_map.hpp"

namespace tclshim::analysis {

CodeMap::CodeMap(const Program& program, const Listing& listing) {
    if (listing.steps.empty()) {
        return;
    }
    constexpr Address longestInstruction = 16;
    first_ = program.code.front().start;
    starts_.resize(listing.steps.back().address - first_ + longestInstruction);
    targets_.resize(starts_.size());
    const auto mark = [this](Address target) {
        if (target - first_ < targets_.size()) {
            targets_[target - first_] = true;
        }
    };
    for (const Step& step : listing.steps) {
        starts_[step.address - first_] = true;
        if (step.from.kind == Operand::Kind::code) {
            mark(step.from.value);
        }
    }
    std::ranges::for_each(listing.cases, mark, &SwitchCase::target);
    std::ranges::for_each(listing.pointers, mark, &Pointer::target);
    std::ranges::for_each(program.pointers, mark, &Pointer::target);
    std::ranges::for_each(program.unwinding.functions, mark);
    std::ranges::for_each(program.unwinding.handlers, mark, &Handler::landingPad);
    for (const Symbol& symbol : program.symbols) {
        mark(symbol.place.start);
    }
}

} // namespace tclshim::analysis
