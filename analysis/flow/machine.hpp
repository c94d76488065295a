// An emulator whose registers and memory may be unknown, in whole or in part. Nothing of the binary
// really runs.
//
// This class is the state, which has the same form for every processor. Processor::execute computes
// the integer instructions that compilers use to move and test values. Any other instruction makes
// what it writes unknown.
#pragma once

#include "analysis/flow/processor.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace tclshim::analysis {

/// A 64-bit number, or nothing if it is unknown.
using Word = std::optional<std::uint64_t>;

/// A number whose lowest `bits` bits are set.
constexpr std::uint64_t maskOf(unsigned bits) {
    return bits >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
}

/// Supplies the contents of the memory that a Machine has not written itself.
class Memory {
public:
    /// Reads `size` bytes at base + offset. The base of an absolute address is 0.
    virtual Word read(Word base, std::int64_t offset, unsigned size) = 0;

protected:
    ~Memory() = default;
};

/// Where control goes after an instruction.
struct Transfer {
    enum class Kind : std::uint8_t { next, jump, branch, call, leave, stop };
    Kind kind = Kind::next;
    Word target{};
    std::optional<bool> isTaken{}; ///< Set for a branch whose condition is known.
};

class Machine {
public:
    using Arguments = std::array<Word, argumentCount>;

    /// The contents of a register. Only those bits of `value` are known that are set in `known`.
    struct Bits {
        std::uint64_t value = 0;
        std::uint64_t known = 0;

        /// The register's value, if all its bits are known.
        Word whole() const { return known == maskOf(64) ? Word(value) : Word(); }
    };
    struct Flags {
        bool zero, sign, carry, overflow;
    };

    /// The stack lies below this address, and within `stackSize` of it.
    static constexpr std::uint64_t stackTop = 0x7000'0000'0000;
    static constexpr std::uint64_t stackSize = 1 << 24;

    /// The state at the start of a function. Only the stack pointer and one argument are known.
    Machine(const Processor& processor, std::uint64_t entry, Word firstArgument);

    /// Carries out the instruction at the start of `code`, and moves the program counter past it. A
    /// jump, call or return is only reported: the caller decides whether to follow it.
    Transfer step(std::string_view code, Memory& memory) {
        return processor_->execute(*this, code, memory);
    }

    /// The arguments that a function would receive if it were called now.
    Arguments arguments() const;
    /// Whether any value that has been stored outside the stack meets the condition.
    bool hasStored(bool (*condition)(Word)) const;

    /// Follows a call. The caller of this method keeps the return address.
    void enter(std::uint64_t function);
    /// Returns from a function, and forgets its local variables.
    void leave(std::uint64_t returnAddress);
    /// Passes over a call, and forgets what the function may have changed: the caller-saved
    /// registers, the flags, and the word that each argument points to.
    void skipCall();

    /// A hash of the registers and the stored values, by which to recognise a state seen before.
    std::uint64_t digest() const;

    /// Reads what was stored at base + offset, or else asks `memory`.
    Word load(Word base, std::int64_t offset, unsigned size, Memory& memory) const;
    /// Writes `size` bytes. Any earlier store that this overlaps is forgotten whole.
    void store(std::uint64_t address, unsigned size, Word value);
    void moveStack(std::int64_t distance);

    std::uint64_t programCounter;
    std::array<Bits, 32> registers{}; ///< The first Processor::generalCount of these are in use.
    std::optional<Flags> flags;       ///< The condition flags, if they are known.

private:
    /// A known value of `size` bytes that has been stored in memory.
    struct Cell {
        std::uint64_t address;
        std::uint64_t value;
        unsigned size;
    };
    using Cells = std::vector<Cell>;

    /// The first cell at or after an address.
    Cells::const_iterator cellFrom(std::uint64_t address) const;

    const Processor* processor_;
    Cells cells_; ///< Sorted by address. A Machine is copied often, so they are in one block.
};

} // namespace tclshim::analysis
