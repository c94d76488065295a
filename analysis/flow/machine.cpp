#include "analysis/flow/machine.hpp"

#include <algorithm>
#include <bit>

namespace tclshim::analysis {

Machine::Machine(const Processor& processor, std::uint64_t entry, Word firstArgument)
    : programCounter(entry), processor_(&processor) {
    registers[processor.stackPointer] = {stackTop - processor.returnAddressSize, maskOf(64)};
    registers[processor.arguments[0]] = {firstArgument.value_or(0), firstArgument ? maskOf(64) : 0};
}

Machine::Arguments Machine::arguments() const {
    Arguments values;
    std::ranges::transform(processor_->arguments, values.begin(),
                           [this](Register which) { return registers[which].whole(); });
    return values;
}

bool Machine::hasStored(bool (*condition)(Word)) const {
    return std::any_of(cells_.begin(), cells_.lower_bound(stackTop - stackSize),
                       [condition](const auto& cell) { return condition(cell.second.value); });
}

void Machine::enter(std::uint64_t function) {
    moveStack(-processor_->returnAddressSize);
    programCounter = function;
}

void Machine::leave(std::uint64_t returnAddress) {
    moveStack(processor_->returnAddressSize);
    programCounter = returnAddress;
    const Word top = registers[processor_->stackPointer].whole();
    if (top && stackTop - *top < stackSize) {
        cells_.erase(cells_.lower_bound(stackTop - stackSize), cells_.lower_bound(*top));
    }
}

void Machine::skipCall() {
    for (const Word pointer : arguments()) {
        if (pointer) {
            store(*pointer, 8, {});
        }
    }
    for (RegisterSet rest = processor_->callerSaved & maskOf(processor_->generalCount); rest != 0;
         rest &= rest - 1) {
        registers[std::countr_zero(rest)] = {};
    }
    flags.reset();
}

std::uint64_t Machine::digest() const {
    std::uint64_t hash = 0;
    const auto mix = [&hash](std::uint64_t first, std::uint64_t second) {
        constexpr std::uint64_t prime = 0x100'0000'01B3;
        hash = (std::rotl(hash ^ first, 23) * prime ^ second) * prime;
    };
    for (const auto [value, known] : std::span(registers).first(processor_->generalCount)) {
        mix(value, known);
    }
    for (const auto& [address, cell] : cells_) {
        mix(address, cell.value);
    }
    return hash;
}

Word Machine::load(Word base, std::int64_t offset, unsigned size, Memory& memory) const {
    if (const auto cell = base ? cells_.find(*base + offset) : cells_.end(); cell != cells_.end()) {
        return size <= cell->second.size ? Word(cell->second.value & maskOf(8 * size)) : Word();
    }
    return size <= 8 ? memory.read(base, offset, size) : Word();
}

void Machine::store(std::uint64_t address, unsigned size, Word value) {
    // A Machine is copied at each branch whose condition is unknown, so it must stay small. Once it
    // holds this many values, any further one is forgotten.
    constexpr std::size_t maxCells = 256;
    for (auto cell = cells_.lower_bound(address - std::min<std::uint64_t>(address, 7));
         cell != cells_.end() && cell->first < address + size;) {
        cell = cell->first + cell->second.size > address ? cells_.erase(cell) : std::next(cell);
    }
    if (value && size <= 8 && cells_.size() < maxCells) {
        cells_[address] = {*value & maskOf(8 * size), size};
    }
}

void Machine::moveStack(std::int64_t distance) {
    Bits& top = registers[processor_->stackPointer];
    top = top.whole() ? Bits{top.value + distance, top.known} : Bits{};
}

} // namespace tclshim::analysis
