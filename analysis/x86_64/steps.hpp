// Machine code, reduced to the few operations that move addresses about.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/scratch.hpp"

namespace tclshim::analysis {

/// The 16 general registers in the processor's order, then both halves of 16 vector registers.
using Register = std::uint8_t;
inline constexpr Register rax = 0, rcx = 1, rdx = 2, rsp = 4, rbp = 5, rsi = 6, rdi = 7, r8 = 8,
                          r9 = 9, r10 = 10, r11 = 11, firstLane = 16, registerCount = 48,
                          noRegister = 255;

struct Operand {
    enum class Kind : std::uint8_t {
        unknown, ///< As a source, any value. As a destination, nowhere.
        inRegister,
        number, ///< `value`
        memory, ///< At base + (index << shift) + value.
        global, ///< At `shift` bytes past the target of Listing::pointers[value].
        code,   ///< The address `value`, to go to.
    };
    Kind kind = Kind::unknown;
    Register base = noRegister;
    Register index = noRegister;
    std::uint8_t shift = 0;
    std::int32_t value = 0;

    bool is(Register which) const { return kind == Kind::inRegister && base == which; }
};

struct Step {
    enum class Action : std::uint8_t {
        move,
        locate, ///< Takes the address of `from`.
        add,
        select, ///< Moves, or does not.
        compare,
        repeat, ///< Copies or fills as many items of `width` bytes as rcx says.
        call,   ///< This and the next two go to `from`.
        jump,
        branch,
        leave,
        stop,
    };
    Address address; ///< Of its instruction, which may take several steps or none.
    Action action;
    std::uint8_t width; ///< In bytes.
    Operand to;
    Operand from;
};

struct Listing {
    Array<Step> steps;
    std::vector<Pointer> pointers; ///< Each displacement from the instruction pointer.
};

Listing disassemble(const Program& program);

} // namespace tclshim::analysis
