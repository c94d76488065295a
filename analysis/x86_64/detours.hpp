// Finds room in a binary's code for jumps to guards.
//
// A jump that reaches far enough takes 5 bytes, and an instruction that needs a guard often has 4.
// So a *detour* replaces a run of whole instructions, which then run elsewhere. Nothing may jump
// into the middle of the run, and it holds no call, so that every return address stays in the
// binary and exceptions unwind as before.
//
// Where no such run has 5 bytes, it is replaced by a short jump to a *relay*: a long jump in the
// spare bytes of another detour nearby, which is made for the purpose if need be.
#pragma once

#include "analysis/flow/code_map.hpp"

#include <Zydis/Zydis.h>

#include <map>

namespace tclshim::analysis::x86_64 {

inline constexpr Address longJumpSize = 5;
inline constexpr Address shortJumpSize = 2;

struct Detour {
    Address end;
    Address spare;     ///< The first of its bytes that no jump uses.
    Address relay = 0; ///< 0 if it has room for a long jump itself.
};

/// By their first addresses. They do not overlap.
using Detours = std::map<Address, Detour>;

/// Gives each of the sorted instructions a detour, or else adds it to `failures`.
Detours planDetours(const Program& program, const CodeMap& map,
                    std::span<const Address> instructions, std::vector<std::uint64_t>& failures);

/// Whether an instruction is a `jmp` or a `jcc` with a constant target.
inline bool isDirectJump(const ZydisDecodedInstruction& instruction) {
    const bool hasShortFormOnly = instruction.opcode_map == ZYDIS_OPCODE_MAP_DEFAULT &&
                                  instruction.opcode >= 0xE0 && instruction.opcode <= 0xE3;
    return instruction.raw.imm[0].is_relative && !hasShortFormOnly &&
           instruction.mnemonic != ZYDIS_MNEMONIC_XBEGIN &&
           instruction.meta.category != ZYDIS_CATEGORY_CALL;
}

} // namespace tclshim::analysis::x86_64
