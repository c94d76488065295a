// Assembles the guards of accesses to typePtr. For `cmp %rax, 24(%rbx)`, the guard is:
//
//     lea   -128(%rsp), %rsp      Step over the red zone.
//     push  %rcx                  Any register that the instruction does not use.
//     lea   24(%rbx), %rcx
//     lea   -ROOM(%rsp), %rsp     This and the two pushes make an abi::GuardCall.
//     push  $DETAILS
//     push  %rcx
//     call  *tclshim(%rip)        It preserves every register, and the flags.
//     mov   (%rsp), %rcx
//     cmp   %rax, (%rcx)
//     mov   SAVED(%rsp), %rcx
//     lea   SIZE(%rsp), %rsp
//
// A store runs first and unchanged, and the call follows it.

#include "abi/guard_calls.hpp"
#include "analysis/x86_64/detours.hpp"
#include "analysis/x86_64/x86_64.hpp"

namespace tclshim::analysis::x86_64 {
namespace {

class GuardAssembler {
public:
    GuardAssembler(const Program& program, std::span<const GuardedAccess> accesses,
                   std::vector<std::uint64_t>& failures)
        : image_(program.image), accesses_(accesses), failures_(failures) {
        ZydisDecoderInit(&decoder_, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    }

    Guards assemble(const Detours& detours) {
        guards_.code.resize(sizeof(void*));
        for (const auto& [start, detour] : detours) {
            guards_.patches.push_back({start,
                                       std::string(image_.bytesOf({start, detour.end - start})),
                                       std::string(detour.end - start, trap),
                                       {}});
        }
        for (const auto& [start, detour] : detours) {
            leadHere(start, detour);
            for (address_ = start; address_ < detour.end; address_ += instruction_.length) {
                rewriteInstruction();
            }
            jumpTo(detour.end, {0xE9});
        }
        return std::move(guards_);
    }

private:
    static constexpr char trap = '\xCC';
    static constexpr int lea = 0x8D, load = 0x8B, store = 0x89, push = 0x50; ///< Opcodes.
    static constexpr std::int32_t redZone = 128;
    static constexpr std::int32_t savedAt = sizeof(abi::GuardCall);
    static constexpr std::int32_t frameSize = savedAt + 8 + redZone;

    Address here() const { return guards_.code.size(); }

    void emit(std::initializer_list<int> bytes) {
        for (const int byte : bytes) {
            guards_.code.push_back(static_cast<char>(byte));
        }
    }

    void emit32(std::uint32_t number) {
        guards_.code.append(reinterpret_cast<const char*>(&number), sizeof number);
    }

    /// Emits an instruction with a REX.W prefix whose operands are a register and offset(%rsp).
    void emitWithStack(int opcode, Register which, std::int32_t offset) {
        emit({0x48, opcode, 0x84 | which << 3, 0x24});
        emit32(offset);
    }

    void jumpTo(Address target, std::initializer_list<int> opcode) {
        emit(opcode);
        guards_.distances.push_back(here());
        emit32(target - (here() + 4));
    }

    Guards::Patch& patchAt(Address address) {
        return *std::prev(
            std::ranges::upper_bound(guards_.patches, address, {}, &Guards::Patch::address));
    }

    /// Puts in the binary the jumps from the start of a detour to the end of the code so far.
    void leadHere(Address start, const Detour& detour) {
        if (detour.relay != 0) {
            patchAt(start).replacement.replace(
                0, shortJumpSize,
                {'\xEB', static_cast<char>(detour.relay - (start + shortJumpSize))});
        }
        const Address from = detour.relay != 0 ? detour.relay : start;
        Guards::Patch& patch = patchAt(from);
        const Address offset = from - patch.address;
        const Address distance = here() - (from + longJumpSize);
        patch.replacement[offset] = '\xE9';
        std::memcpy(&patch.replacement[offset + 1], &distance, sizeof distance);
        patch.distances.push_back(offset + 1);
    }

    void rewriteInstruction() {
        const std::string_view bytes = image_.bytesAt(address_);
        ZydisDecoderDecodeFull(&decoder_, bytes.data(), bytes.size(), &instruction_,
                               operands_.data());
        const auto access =
            std::ranges::lower_bound(accesses_, address_, {}, &GuardedAccess::instruction);
        if (access == accesses_.end() || access->instruction != address_) {
            copyInstruction();
            return;
        }
        const Address start = here();
        if (!(access->blockSize != 0 ? guardBlock(*access) : guardInstruction(*access))) {
            guards_.code.resize(start);
            copyInstruction();
            failures_.push_back(address_);
        }
    }

    void copyInstruction() {
        const Address end = address_ + instruction_.length;
        if (isDirectJump(instruction_)) {
            const auto target = static_cast<Address>(end + instruction_.raw.imm[0].value.s);
            if (instruction_.mnemonic == ZYDIS_MNEMONIC_JMP) {
                jumpTo(target, {0xE9});
            } else {
                jumpTo(target, {0x0F, 0x80 | (instruction_.opcode & 0x0F)});
            }
            return;
        }
        const Address site = here() + instruction_.raw.disp.offset;
        guards_.code += image_.bytesOf({address_, instruction_.length});
        if ((instruction_.attributes & ZYDIS_ATTRIB_IS_RELATIVE) != 0) {
            const auto distance = static_cast<Address>(end + instruction_.raw.disp.value - here());
            std::memcpy(&guards_.code[site], &distance, sizeof distance);
            guards_.distances.push_back(site);
        }
    }

    bool uses(Register which) const {
        const auto name = static_cast<ZydisRegister>(ZYDIS_REGISTER_RAX + which);
        return std::ranges::any_of(std::span(operands_).first(instruction_.operand_count),
                                   [name](const ZydisDecodedOperand& operand) {
                                       return operand.type == ZYDIS_OPERAND_TYPE_REGISTER &&
                                              ZydisRegisterGetLargestEnclosing(
                                                  ZYDIS_MACHINE_MODE_LONG_64, operand.reg.value) ==
                                                  name;
                                   });
    }

    bool encode(const ZydisEncoderRequest& request) {
        std::array<char, ZYDIS_MAX_INSTRUCTION_LENGTH> bytes{};
        ZyanUSize size = bytes.size();
        if (!ZYAN_SUCCESS(ZydisEncoderEncodeInstruction(&request, bytes.data(), &size))) {
            return false;
        }
        guards_.code.append(bytes.data(), size);
        return true;
    }

    bool emitAddress(Register which, const ZydisDecodedOperandMem& memory) {
        ZydisEncoderRequest request{};
        request.machine_mode = ZYDIS_MACHINE_MODE_LONG_64;
        request.mnemonic = ZYDIS_MNEMONIC_LEA;
        request.operand_count = 2;
        request.operands[0].type = ZYDIS_OPERAND_TYPE_REGISTER;
        request.operands[0].reg.value = static_cast<ZydisRegister>(ZYDIS_REGISTER_RAX + which);
        request.operands[1].type = ZYDIS_OPERAND_TYPE_MEMORY;
        request.operands[1].mem = {memory.base, memory.index, memory.scale, memory.disp.value, 8};
        return encode(request);
    }

    /// Emits the instruction with its memory operand replaced by what a register points to.
    bool emitThrough(Register which, std::size_t operand) {
        ZydisEncoderRequest request;
        if (!ZYAN_SUCCESS(ZydisEncoderDecodedInstructionToEncoderRequest(
                &instruction_, operands_.data(), instruction_.operand_count_visible, &request))) {
            return false;
        }
        auto& memory = request.operands[operand].mem;
        memory = {static_cast<ZydisRegister>(ZYDIS_REGISTER_RAX + which), ZYDIS_REGISTER_NONE, 0, 0,
                  memory.size};
        return encode(request);
    }

    /// Emits the start of a guard, up to its call. It fails if the operand cannot be encoded.
    bool emitCall(const GuardedAccess& access, const ZydisDecodedOperandMem& memory, int wordCount,
                  int typeWord, Register scratch) {
        emitWithStack(lea, rsp, -redZone);
        emit({push | scratch});
        if (!emitAddress(scratch, memory)) {
            return false;
        }
        emitWithStack(lea, rsp, -std::int32_t{sizeof(abi::GuardCall::room)});
        emit({0x68, wordCount, typeWord, access.isStore, access.isObject});
        emit({push | scratch, 0xFF, 0x15});
        emit32(0 - (here() + 4));
        return true;
    }

    void emitEnd(Register scratch) {
        emitWithStack(load, scratch, savedAt);
        emitWithStack(lea, rsp, frameSize);
        ++guards_.accessCount;
    }

    /// Guards a struct's copy, once it is over: `rep movs` has left %rdi at the end of the
    /// destination, and memcpy has returned its start.
    bool guardBlock(const GuardedAccess& access) {
        const bool isRepeat = instruction_.meta.category == ZYDIS_CATEGORY_STRINGOP;
        if (!access.isStore) {
            return false;
        }
        if (isRepeat) {
            copyInstruction();
        }
        ZydisDecodedOperandMem field{};
        field.base = isRepeat ? ZYDIS_REGISTER_RDI : ZYDIS_REGISTER_RAX;
        field.disp.value = access.displacement - (isRepeat ? access.blockSize : 0);
        if (!emitCall(access, field, 1, 0, rcx)) {
            return false;
        }
        emitEnd(rcx);
        if (!isRepeat) {
            copyInstruction();
        }
        return true;
    }

    bool guardInstruction(const GuardedAccess& access) {
        const auto visible = std::span(operands_).first(instruction_.operand_count_visible);
        const auto memory =
            std::ranges::find(visible, ZYDIS_OPERAND_TYPE_MEMORY, &ZydisDecodedOperand::type);
        const bool isPushed = instruction_.mnemonic == ZYDIS_MNEMONIC_PUSH;
        if (memory == visible.end() || memory->mem.base == ZYDIS_REGISTER_RSP ||
            memory->mem.base == ZYDIS_REGISTER_RIP || (uses(rsp) && !isPushed)) {
            return false;
        }
        const std::int64_t offset = access.displacement - memory->mem.disp.value;
        const int wordCount = memory->size / 64;
        if (offset < 0 || offset % 8 != 0 || offset / 8 >= wordCount || wordCount > 8) {
            return false;
        }
        constexpr std::array candidates{rcx, rdx, rsi, rdi, rbx};
        const Register scratch =
            *std::ranges::find_if(candidates, [this](Register which) { return !uses(which); });
        if (access.isStore) {
            copyInstruction();
        } else if (isPushed) {
            emitWithStack(lea, rsp, -8);
        }
        if (!emitCall(access, memory->mem, wordCount, static_cast<int>(offset / 8), scratch)) {
            return false;
        }
        if (!access.isStore) {
            emitWithStack(load, scratch, 0);
        }
        if (isPushed) {
            emit({0x48, load, scratch << 3 | scratch});
            emitWithStack(store, scratch, frameSize);
        } else if (!access.isStore && !emitThrough(scratch, memory - visible.begin())) {
            return false;
        }
        emitEnd(scratch);
        return true;
    }

    const Image& image_;
    std::span<const GuardedAccess> accesses_;
    std::vector<std::uint64_t>& failures_;
    ZydisDecoder decoder_{};
    Guards guards_;
    Address address_ = 0; ///< That of the instruction which is being rewritten.
    ZydisDecodedInstruction instruction_{};
    std::array<ZydisDecodedOperand, ZYDIS_MAX_OPERAND_COUNT> operands_{};
};

/// The instruction that takes the guard of a struct's copy, or 0. A call of memcpy cannot move, so
/// the next instruction takes it, provided that nothing else leads there.
Address placeOfBlockGuard(const Program& program, const CodeMap& map, Address copy) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    ZydisDecodedInstruction instruction;
    const std::string_view bytes = program.image.bytesAt(copy);
    ZydisDecoderDecodeInstruction(&decoder, nullptr, bytes.data(), bytes.size(), &instruction);
    if (instruction.meta.category == ZYDIS_CATEGORY_STRINGOP) {
        return copy;
    }
    const Address next = copy + instruction.length;
    return instruction.meta.category == ZYDIS_CATEGORY_CALL && !map.isTarget(next) ? next : 0;
}

} // namespace

Guards guard(const Program& program, const CodeMap& map, std::span<const GuardedAccess> accesses,
             std::vector<std::uint64_t>& failures) {
    std::vector<GuardedAccess> placed;
    for (GuardedAccess access : accesses) {
        const Address original = access.instruction;
        access.instruction =
            access.blockSize != 0 ? placeOfBlockGuard(program, map, original) : original;
        if (access.instruction == 0 ||
            (!placed.empty() && placed.back().instruction == access.instruction)) {
            failures.push_back(original);
        } else {
            placed.push_back(access);
        }
    }
    std::vector<Address> instructions(placed.size());
    std::ranges::transform(placed, instructions.begin(), &GuardedAccess::instruction);
    const Detours detours = planDetours(program, map, instructions, failures);
    return GuardAssembler(program, placed, failures).assemble(detours);
}

} // namespace tclshim::analysis::x86_64
