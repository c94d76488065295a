// The x86-64 processor, with the System V calling convention that Linux uses.
#pragma once

#include "analysis/flow/machine.hpp"
#include "analysis/flow/processor.hpp"

namespace tclshim::analysis::x86_64 {

/// The 16 general registers have the numbers that instructions encode them by.
inline constexpr Register rax = 0, rcx = 1, rdx = 2, rbx = 3, rsp = 4, rbp = 5, rsi = 6, rdi = 7,
                          r8 = 8, r9 = 9, r10 = 10, r11 = 11;

/// A *lane* is 64 bits of a vector register. Two lanes of each of 16 vector registers are followed:
/// those of xmmN have the numbers firstLane + 2 * N and the next.
inline constexpr Register firstLane = 16;
inline constexpr RegisterSet allLanes = RegisterSet{0xFFFF'FFFF} << firstLane;

Listing disassemble(const Program& program);

/// Finds where indirect jumps and calls go. It replaces each operand that leads through the PLT or
/// the GOT with the function itself, and fills in Listing::cases.
void resolveJumps(const Program& program, Listing& listing);

/// Whether a step stores just below the stack pointer, as the first step of a `push` does.
inline bool isPush(const Step& step) {
    return step.to.kind == Operand::Kind::memory && step.to.base == rsp && step.to.value == -8;
}

Transfer execute(Machine& machine, std::string_view code, Memory& memory);

Guards guard(const Program& program, const CodeMap& map, std::span<const GuardedAccess> accesses,
             std::vector<std::uint64_t>& failures);

std::optional<Edit> changeDisplacement(const Image& image, Address address,
                                       std::int32_t displacement);

inline constexpr Processor processor{
    .generalCount = firstLane,
    .stackPointer = rsp,
    .framePointer = rbp,
    .result = rax,
    .arguments = {rdi, rsi, rdx, rcx, r8, r9},
    .callerSaved = setOf({rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11}) | allLanes,
    .returnAddressSize = 8,
    .maxFramePointerDepth = 16,
    .repeatCount = rcx,
    .disassemble = disassemble,
    .savesRegister = isPush,
    .execute = execute,
    .guard = guard,
    // endbr64; jmp *0(%rip)
    .absoluteJump = {"\xF3\x0F\x1E\xFA\xFF\x25\0\0\0\0\0\0\0\0\0\0\0\0", 18},
    .changeDisplacement = changeDisplacement,
};

} // namespace tclshim::analysis::x86_64
