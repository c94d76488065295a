// The intermediate representation that the flow analysis reads. It is the same for every processor.
//
// A *step* is one simple operation, such as a move or a call. A processor's decoder translates each
// instruction to any number of steps, and keeps only what shows how addresses move about. A
// *listing* is the steps of a whole binary.
#pragma once

#include "analysis/elf/program.hpp"
#include "analysis/flow/scratch.hpp"

#include <algorithm>

namespace tclshim::analysis {

/// The number of a register of 64 bits. Each processor numbers its own, from 0 to at most 63.
using Register = std::uint8_t;
inline constexpr Register noRegister = 255;

/// A set of registers, with one bit for each.
using RegisterSet = std::uint64_t;

constexpr RegisterSet setOf(std::initializer_list<Register> registers) {
    RegisterSet set = 0;
    for (const Register which : registers) {
        set |= RegisterSet{1} << which;
    }
    return set;
}

struct Operand {
    enum class Kind : std::uint8_t {
        unknown,    ///< As a source, it may be any value. As a destination, it discards the value.
        inRegister, ///< The register `base`.
        number,     ///< The constant `value`.
        memory,     ///< The memory at base + (index << shift) + value.
        global,     ///< The memory `shift` bytes past the target of Listing::pointers[value].
        address,    ///< The address of the target of Listing::pointers[value], as a constant.
        code,       ///< The address `value`, as the target of a jump or a call.
    };
    Kind kind = Kind::unknown;
    Register base = noRegister;
    Register index = noRegister;
    std::uint8_t shift = 0;
    std::int32_t value = 0;

    bool is(Register which) const { return kind == Kind::inRegister && base == which; }
};

struct Step {
    /// The order matters: `call` and all the actions after it transfer control.
    enum class Action : std::uint8_t {
        move,    ///< to = from
        locate,  ///< to = &from
        add,     ///< to += from
        select,  ///< A conditional move: to = from, or `to` stays as it is.
        compare, ///< Compares `to` with `from`, and changes neither.
        repeat,  ///< Copies or fills a run of items of `width` bytes. See Processor::repeatCount.
        call,    ///< Calls `from`.
        jump,    ///< Goes to `from`.
        branch,  ///< Goes to `from`, or to the next step.
        leave,   ///< Returns from the function.
        stop,    ///< Traps, or is not a valid instruction.
    };
    Address address; ///< The address of the instruction that this step is a part of.
    Action action;
    std::uint8_t width; ///< The size of the operands, in bytes.
    Operand to;
    Operand from;
};

/// An index into Listing::steps.
using StepId = std::uint32_t;

/// One of the places that the indirect jump of a `switch` statement may go to.
struct SwitchCase {
    StepId jump;
    Address target;
};

struct Listing {
    /// The first step at or after an address, or the number of steps if there is none.
    StepId firstStepFrom(Address address) const {
        return std::ranges::lower_bound(steps, address, {}, &Step::address) - steps.begin();
    }

    /// The most edges of control flow that switches may bring the total to. No real binary reaches
    /// it. It keeps the time linear when many jumps share one long table.
    std::size_t maxEdges() const { return 4 * steps.size() + 4096; }

    /// Sorted by address. A call or jump that the linker routes through a stub or a table has the
    /// function itself as its operand.
    Array<Step> steps;
    /// Each reference that the code makes to an address by its distance from the program counter.
    std::vector<Pointer> pointers;
    Array<SwitchCase> cases;
};

} // namespace tclshim::analysis
