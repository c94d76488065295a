// All that the analysis knows about a processor and its calling convention.
//
// To add a processor, write a folder like analysis/x86_64/ that defines a Processor, list it in
// analysis/processors.cpp, and give it a row in analysis/elf/platform.hpp.
#pragma once

#include "analysis/flow/steps.hpp"
#include "analysis/obj_types/guards.hpp"
#include "analysis/recipes/recipe.hpp"

#include <array>

namespace tclshim::analysis {

class CodeMap;
class Machine;
class Memory;
struct Transfer;

/// How many of a call's arguments are followed. Every processor passes these in registers.
inline constexpr std::size_t argumentCount = 6;

struct Processor {
    /// The general registers are numbered from 0, and this is how many there are. Each higher
    /// number is 64 bits of a vector register.
    Register generalCount;
    Register stackPointer;
    Register framePointer;
    Register result; ///< Where a function returns an integer or a pointer.
    std::array<Register, argumentCount> arguments;
    RegisterSet callerSaved; ///< The registers that a called function need not preserve.

    /// How many bytes a call pushes on the stack.
    std::int32_t returnAddressSize;
    /// A function's prologue sets the frame pointer at most this many bytes below the stack pointer
    /// that the function started with.
    std::int32_t maxFramePointerDepth;

    /// The register that tells a `repeat` step how many items to write. The step leaves 0 in it.
    Register repeatCount;

    /// Translates all the code of a binary to steps.
    Listing (*disassemble)(const Program& program);
    /// Whether a step in a function's first block is the prologue saving a register of the caller.
    bool (*savesRegister)(const Step& step);
    /// Emulates one instruction. Machine::step gives the contract.
    Transfer (*execute)(Machine& machine, std::string_view code, Memory& memory);
    /// Writes the guards for some accesses, which are sorted by instruction. It adds to `failures`
    /// each instruction that it cannot guard.
    Guards (*guard)(const Program& program, const CodeMap& map,
                    std::span<const GuardedAccess> accesses, std::vector<std::uint64_t>& failures);

    /// Code for the start of a function, which jumps to the address in its own last 8 bytes.
    std::string_view absoluteJump;
    /// Gives the instruction at an address another constant to add to its registers, if it can hold
    /// any constant and accesses no more than one word.
    std::optional<Edit> (*changeDisplacement)(const Image& image, Address address,
                                              std::int32_t displacement);
};

/// The processor that a library is built for.
const Processor& processorOf(const Image& image);

} // namespace tclshim::analysis
