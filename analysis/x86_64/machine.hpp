// An x86-64 processor whose registers and memory may be unknown, in whole or in part. It computes
// the integer instructions that compilers use to move and test values. Any other instruction makes
// what it writes unknown. Nothing of the binary really runs.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

namespace tclshim::analysis {

/// A 64-bit number, or nothing if it is unknown.
using Word = std::optional<std::uint64_t>;

/// What a Machine finds in the memory that it has not written itself.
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
    std::optional<bool> isTaken{}; ///< For a branch whose condition is known.
};

class Machine {
public:
    using Arguments = std::array<Word, 6>;

    /// The stack lies below this address, and within `stackSize` of it.
    static constexpr std::uint64_t stackTop = 0x7000'0000'0000;
    static constexpr std::uint64_t stackSize = 1 << 24;

    /// The state at the start of a function.
    Machine(std::uint64_t entry, Word firstArgument);

    /// Carries out the instruction at the start of `code`, apart from its transfer of control, and
    /// moves the program counter past it.
    Transfer step(std::string_view code, Memory& memory);

    Arguments arguments() const;
    /// Whether any word that it has stored outside the stack meets the condition.
    bool hasStored(bool (*condition)(Word)) const;

    /// Pushes the program counter and goes to the function.
    void enter(std::uint64_t function);
    /// Undoes that.
    void leave(std::uint64_t returnAddress);
    /// Forgets what a function that is not followed may have changed.
    void skipCall();

    /// Equal states give equal digests.
    std::uint64_t digest() const;

    std::uint64_t programCounter;

private:
    friend class Execution;

    /// A number of which only the bits in `known` are.
    struct Bits {
        std::uint64_t value = 0;
        std::uint64_t known = 0;
    };
    struct Cell {
        std::uint64_t value;
        unsigned size;
    };
    struct Flags {
        bool zero, sign, carry, overflow;
    };

    void store(std::uint64_t address, unsigned size, Word value);
    void moveStack(std::int64_t distance);

    std::array<Bits, 16> registers_{};
    std::optional<Flags> flags_;
    std::map<std::uint64_t, Cell> cells_;
};

} // namespace tclshim::analysis
