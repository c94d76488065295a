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
    return std::any_of(cells_.begin(), cellFrom(stackTop - stackSize),
                       [condition](const Cell& cell) { return condition(cell.value); });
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
        cells_.erase(cellFrom(stackTop - stackSize), cellFrom(*top));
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
    for (const Cell& cell : cells_) {
        mix(cell.address, cell.value);
    }
    return hash;
}

Word Machine::load(Word base, std::int64_t offset, unsigned size, Memory& memory) const {
    if (base) {
        const auto cell = cellFrom(*base + offset);
        if (cell != cells_.end() && cell->address == *base + offset) {
            return size <= cell->size ? Word(cell->value & maskOf(8 * size)) : Word();
        }
    }
    return size <= 8 ? memory.read(base, offset, size) : Word();
}

void Machine::store(std::uint64_t address, unsigned size, Word value) {
    // A Machine is copied at each branch whose condition is unknown, so it must stay small. Once it
    // holds this many values, any further one is forgotten.
    constexpr std::size_t maxCells = 256;
    auto first = cellFrom(address);
    if (first != cells_.begin() && std::prev(first)->address + std::prev(first)->size > address) {
        --first;
    }
    const auto last = std::find_if(first, cells_.cend(), [=](const Cell& cell) {
        return cell.address >= address && cell.address - address >= size;
    });
    const auto place = cells_.erase(first, last);
    if (value && size != 0 && size <= 8 && cells_.size() < maxCells) {
        cells_.insert(place, {address, *value & maskOf(8 * size), size});
    }
}

Machine::Cells::const_iterator Machine::cellFrom(std::uint64_t address) const {
    return std::ranges::lower_bound(cells_, address, {}, &Cell::address);
}

void Machine::moveStack(std::int64_t distance) {
    Bits& top = registers[processor_->stackPointer];
    top = top.whole() ? Bits{top.value + distance, top.known} : Bits{};
}

} // namespace tclshim::analysis
