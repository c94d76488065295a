// Translates x86-64 instructions, which Zydis decodes, to the steps of analysis/flow/steps.hpp.

#include "analysis/x86_64/x86_64.hpp"

#include <Zydis/Zydis.h>

#include <algorithm>
#include <bit>

namespace tclshim::analysis::x86_64 {
namespace {

using Action = Step::Action;
using Kind = Operand::Kind;

/// The Register that holds one of Zydis's registers, or its lowest lane. noRegister if none does.
constexpr Register findRegister(int name) {
    for (const int first : {ZYDIS_REGISTER_RAX, ZYDIS_REGISTER_EAX, ZYDIS_REGISTER_AX}) {
        if (name >= first && name < first + 16) {
            return name - first;
        }
    }
    if (name >= ZYDIS_REGISTER_AL && name <= ZYDIS_REGISTER_R15B) { // AH to BH follow AL to BL.
        return name - (name < ZYDIS_REGISTER_AH ? ZYDIS_REGISTER_AL : ZYDIS_REGISTER_AH);
    }
    for (const int first : {ZYDIS_REGISTER_XMM0, ZYDIS_REGISTER_YMM0, ZYDIS_REGISTER_ZMM0}) {
        if (name >= first && name < first + 16) {
            return firstLane + 2 * (name - first);
        }
    }
    return noRegister;
}

/// Gives findRegister's answer from a table, because every operand needs one or two.
Register registerOf(ZydisRegister name) {
    static constexpr auto table = [] {
        std::array<Register, ZYDIS_REGISTER_MAX_VALUE + 1> registers{};
        for (int each = 0; each <= ZYDIS_REGISTER_MAX_VALUE; ++each) {
            registers[each] = findRegister(each);
        }
        return registers;
    }();
    return table[name];
}

constexpr Operand inRegister(Register which) {
    return which == noRegister ? Operand{} : Operand{.kind = Kind::inRegister, .base = which};
}

constexpr Operand number(std::int32_t value) {
    return {.kind = Kind::number, .value = value};
}

constexpr Operand stackTop{.kind = Kind::memory, .base = rsp};

bool isVector(const Operand& operand) {
    return operand.kind == Kind::inRegister && operand.base >= firstLane;
}

class Translator {
public:
    Translator(const Program& program, Listing& listing) : program_(program), listing_(listing) {
        ZydisDecoderInit(&decoder_, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    }

    void translate(std::string_view bytes, Address start) {
        for (std::size_t at = 0; at < bytes.size();) {
            address_ = start + static_cast<Address>(at);
            if (decode(bytes.substr(at))) {
                translateInstruction();
                at += instruction_.length;
            } else {
                emit(Action::stop);
                ++at;
            }
        }
    }

private:
    bool decode(std::string_view bytes) {
        ZydisDecoderContext context;
        if (!ZYAN_SUCCESS(ZydisDecoderDecodeInstruction(&decoder_, &context, bytes.data(),
                                                        bytes.size(), &instruction_))) {
            return false;
        }
        decodedCount_ = operandsThatMatter();
        if (decodedCount_ != 0 &&
            !ZYAN_SUCCESS(ZydisDecoderDecodeOperands(&decoder_, &context, &instruction_,
                                                     decoded_.data(), decodedCount_))) {
            return false;
        }
        operands_ = {};
        for (std::size_t i = 0; i < decodedCount_; ++i) {
            operands_[i] = convert(decoded_[i]);
        }
        width_ = decodedCount_ == 0 ? 8 : widthOf(0);
        return true;
    }

    /// How many operands to decode. Zydis's hidden operands, such as the flags and rsp, take as
    /// long as the others, so they are skipped for common instructions whose effects are known
    /// here.
    std::uint8_t operandsThatMatter() const {
        switch (instruction_.meta.category) {
        case ZYDIS_CATEGORY_NOP:
        case ZYDIS_CATEGORY_WIDENOP:
        case ZYDIS_CATEGORY_RET:
            return 0;
        case ZYDIS_CATEGORY_CALL:
        case ZYDIS_CATEGORY_COND_BR:
        case ZYDIS_CATEGORY_UNCOND_BR:
        case ZYDIS_CATEGORY_LOGICAL:
        case ZYDIS_CATEGORY_PUSH:
        case ZYDIS_CATEGORY_POP:
            return instruction_.operand_count_visible;
        default:
            return instruction_.operand_count;
        }
    }

    std::uint8_t widthOf(std::size_t operand) const {
        return static_cast<std::uint8_t>(std::min(decoded_[operand].size / 8, 64));
    }

    /// In a fixed program, a number is taken for an address if it is that of data or of a function.
    std::optional<Address> asAddress(std::uint64_t value) const {
        const std::optional<Address> target = program_.image.asFixedAddress(value);
        const std::vector<Address>& functions = program_.unwinding.functions;
        return target && (!program_.isCode(*target) || functions.empty() ||
                          std::ranges::binary_search(functions, *target))
                   ? target
                   : std::nullopt;
    }

    /// An operand for a target that the bytes at this offset in the instruction refer to.
    Operand refer(Kind kind, Address offset, Address target) {
        listing_.pointers.push_back({address_ + offset, target});
        return {.kind = kind, .value = static_cast<std::int32_t>(listing_.pointers.size() - 1)};
    }

    Operand convert(const ZydisDecodedOperand& operand) {
        const Address end = address_ + instruction_.length;
        if (operand.type == ZYDIS_OPERAND_TYPE_REGISTER) {
            return inRegister(registerOf(operand.reg.value));
        }
        if (operand.type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
            const auto value = static_cast<std::int32_t>(operand.imm.value.s);
            if (operand.imm.is_relative) {
                return {.kind = Kind::code, .value = static_cast<std::int32_t>(end + value)};
            }
            if (const std::optional<Address> target = asAddress(operand.imm.value.u)) {
                return refer(Kind::address, instruction_.raw.imm[0].offset, *target);
            }
            return operand.size <= 32 || value == operand.imm.value.s ? number(value) : Operand{};
        }
        if (operand.type != ZYDIS_OPERAND_TYPE_MEMORY || operand.mem.segment == ZYDIS_REGISTER_FS) {
            return {};
        }
        const auto displacement = static_cast<std::int32_t>(operand.mem.disp.value);
        if (operand.mem.base == ZYDIS_REGISTER_RIP) {
            return refer(Kind::global, instruction_.raw.disp.offset, end + displacement);
        }
        if (operand.mem.base == ZYDIS_REGISTER_NONE && operand.mem.index == ZYDIS_REGISTER_NONE) {
            if (const std::optional<Address> target = asAddress(operand.mem.disp.value)) {
                return refer(Kind::global, instruction_.raw.disp.offset, *target);
            }
        }
        return {Kind::memory, registerOf(operand.mem.base), registerOf(operand.mem.index),
                static_cast<std::uint8_t>(std::countr_zero(operand.mem.scale | 8U)), displacement};
    }

    /// The second eight bytes of a vector register, or of memory.
    static Operand upperHalf(Operand operand) {
        if (operand.kind == Kind::global) {
            operand.shift += 8;
            return operand;
        }
        if (operand.kind == Kind::memory) {
            operand.value = static_cast<std::int32_t>(operand.value + 8U);
            return operand;
        }
        return isVector(operand) ? inRegister(operand.base + 1) : Operand{};
    }

    void emit(Action action, Operand to = {}, Operand from = {}) {
        listing_.steps.push_back({address_, action, width_, to, from});
    }

    void translateInstruction() {
        if ((instruction_.attributes & ZYDIS_ATTRIB_HAS_REP) != 0 &&
            instruction_.meta.category == ZYDIS_CATEGORY_STRINGOP) {
            emit(Action::repeat, operands_[0], operands_[1]);
        } else if (!translateControl() && !translateScalar() && !translateVector()) {
            translateOther();
        }
    }

    bool translateControl() {
        switch (instruction_.meta.category) {
        case ZYDIS_CATEGORY_CALL:
            emit(Action::call, {}, operands_[0]);
            return true;
        case ZYDIS_CATEGORY_UNCOND_BR:
            emit(Action::jump, {}, operands_[0]);
            return true;
        case ZYDIS_CATEGORY_COND_BR:
            emit(Action::branch, {}, operands_[0]);
            return true;
        case ZYDIS_CATEGORY_RET:
            emit(Action::leave);
            return true;
        case ZYDIS_CATEGORY_CMOV:
            emit(Action::select, operands_[0], operands_[1]);
            return true;
        case ZYDIS_CATEGORY_SETCC:
            emit(Action::move, operands_[0], number(0));
            emit(Action::select, operands_[0], number(1));
            return true;
        default:
            return false;
        }
    }

    bool translateScalar() {
        const Operand first = operands_[0];
        const Operand second = operands_[1];
        switch (instruction_.mnemonic) {
        case ZYDIS_MNEMONIC_UD2:
        case ZYDIS_MNEMONIC_HLT:
            emit(Action::stop);
            return true;
        case ZYDIS_MNEMONIC_MOV:
        case ZYDIS_MNEMONIC_MOVZX:
        case ZYDIS_MNEMONIC_MOVSXD:
            if (second.kind == Kind::address) { // Writing 32 bits of a register clears the rest.
                width_ = first.kind == Kind::inRegister ? 8 : width_;
            } else if (second.kind != Kind::number) {
                width_ = widthOf(1);
            }
            emit(Action::move, first, second);
            return true;
        case ZYDIS_MNEMONIC_LEA:
            emit(Action::locate, first, second);
            return true;
        case ZYDIS_MNEMONIC_ADD:
            emit(Action::add, first, second);
            return true;
        case ZYDIS_MNEMONIC_CMP:
            emit(Action::compare, first, second);
            return true;
        case ZYDIS_MNEMONIC_TEST:
            if (width_ == 8 && first.kind == Kind::inRegister && second.is(first.base)) {
                emit(Action::compare, first, number(0));
            }
            return true;
        case ZYDIS_MNEMONIC_PUSH:
            width_ = 8;
            emit(Action::move, {.kind = Kind::memory, .base = rsp, .value = -8}, first);
            emit(Action::add, inRegister(rsp), number(-8));
            return true;
        case ZYDIS_MNEMONIC_LEAVE:
            width_ = 8;
            emit(Action::move, inRegister(rsp), inRegister(rbp));
            pop(inRegister(rbp));
            return true;
        case ZYDIS_MNEMONIC_POP:
            pop(first);
            return true;
        case ZYDIS_MNEMONIC_XOR:
            if (first.kind == Kind::inRegister && second.is(first.base)) {
                emit(Action::move, first, number(0));
                return true;
            }
            return false;
        default:
            return second.kind == Kind::number && translateWithNumber(first, second.value);
        }
    }

    bool translateWithNumber(Operand operand, std::int32_t value) {
        const ZydisMnemonic mnemonic = instruction_.mnemonic;
        if (mnemonic == ZYDIS_MNEMONIC_SUB) {
            emit(Action::add, operand, number(static_cast<std::int32_t>(0U - value)));
        } else if (mnemonic == ZYDIS_MNEMONIC_OR && value == -1) {
            emit(Action::move, operand, number(-1));
        } else if (mnemonic == ZYDIS_MNEMONIC_SHL && operand.kind == Kind::inRegister) {
            const auto shift = static_cast<std::uint8_t>(value & 31);
            emit(Action::locate, operand, {Kind::memory, noRegister, operand.base, shift, 0});
        } else {
            return false;
        }
        return true;
    }

    // Most pops restore a register of the caller, whose value is of no interest. A pop straight
    // after a push is a short way to write a move, and is followed.
    void pop(Operand to) {
        const bool followsPush = !listing_.steps.empty() && listing_.steps.back().to.is(rsp) &&
                                 listing_.steps.back().from.value == -8;
        emit(Action::move, to, followsPush ? stackTop : Operand{});
        emit(Action::add, inRegister(rsp), number(8));
    }

    /// Follows the vector instructions with which compilers store two neighbouring pointers at
    /// once, such as a Tcl_Obj's typePtr and the start of its internalRep.
    bool translateVector() {
        const std::size_t count = instruction_.operand_count_visible;
        if (count < 2 || (!isVector(operands_[0]) && !isVector(operands_[1]))) {
            return false;
        }
        // AVX names the register that supplies the untouched half. SSE keeps the destination's.
        const bool hasSelector = operands_[count - 1].kind == Kind::number;
        const std::size_t last = count - (hasSelector ? 2 : 1);
        const Operand source = operands_[last];
        const Operand kept = operands_[std::max<std::size_t>(last, 1) - 1];
        switch (instruction_.mnemonic) {
        case ZYDIS_MNEMONIC_MOVQ:
        case ZYDIS_MNEMONIC_VMOVQ:
            width_ = 8;
            emit(Action::move, operands_[0], source);
            return true;
        case ZYDIS_MNEMONIC_MOVAPS:
        case ZYDIS_MNEMONIC_MOVUPS:
        case ZYDIS_MNEMONIC_MOVDQA:
        case ZYDIS_MNEMONIC_MOVDQU:
        case ZYDIS_MNEMONIC_VMOVAPS:
        case ZYDIS_MNEMONIC_VMOVUPS:
        case ZYDIS_MNEMONIC_VMOVDQA:
        case ZYDIS_MNEMONIC_VMOVDQU:
            touchBeyondPair(operands_[0], source);
            return movePair(source, upperHalf(source));
        case ZYDIS_MNEMONIC_PUNPCKHQDQ:
        case ZYDIS_MNEMONIC_VPUNPCKHQDQ:
            width_ = 8;
            emit(Action::move, operands_[0], upperHalf(kept));
            emit(Action::move, upperHalf(operands_[0]), upperHalf(source));
            return true;
        case ZYDIS_MNEMONIC_MOVDDUP:
        case ZYDIS_MNEMONIC_VMOVDDUP:
            return movePair(source, source);
        case ZYDIS_MNEMONIC_PINSRQ:
        case ZYDIS_MNEMONIC_VPINSRQ:
            return operands_[count - 1].value == 1 && movePair(kept, source);
        case ZYDIS_MNEMONIC_MOVHPS:
        case ZYDIS_MNEMONIC_VMOVHPS:
        case ZYDIS_MNEMONIC_MOVLHPS:
        case ZYDIS_MNEMONIC_VMOVLHPS:
        case ZYDIS_MNEMONIC_PUNPCKLQDQ:
        case ZYDIS_MNEMONIC_VPUNPCKLQDQ:
            return isVector(operands_[0]) && movePair(kept, source);
        case ZYDIS_MNEMONIC_PXOR:
        case ZYDIS_MNEMONIC_VPXOR:
        case ZYDIS_MNEMONIC_XORPS:
        case ZYDIS_MNEMONIC_VXORPS:
            return source.is(kept.base) && movePair(number(0), number(0));
        default:
            return false;
        }
    }

    /// Only the first two lanes of a ymm or zmm register are followed. This records that the rest
    /// of it is loaded or stored too, with unknown contents.
    void touchBeyondPair(const Operand& to, const Operand& from) {
        if (width_ > 16 && isVector(to) != isVector(from)) {
            width_ -= 16;
            emit(Action::move, upperHalf(upperHalf(isVector(to) ? Operand{} : to)),
                 upperHalf(upperHalf(isVector(from) ? Operand{} : from)));
        }
    }

    // The upper half goes first, because its source may be the lower half of the destination.
    bool movePair(Operand lower, Operand upper) {
        width_ = 8;
        emit(Action::move, upperHalf(operands_[0]), upper);
        emit(Action::move, operands_[0], lower);
        return true;
    }

    /// Records the operands that may be pointers as compared with an unknown value.
    void noteUnfollowedReads() {
        for (std::size_t i = 0; i < decodedCount_; ++i) {
            const Operand operand = operands_[i];
            if ((decoded_[i].actions & ZYDIS_OPERAND_ACTION_MASK_READ) == 0 ||
                operand.kind == Kind::number || (!isVector(operand) && widthOf(i) != 8)) {
                continue;
            }
            width_ = 8;
            emit(Action::compare, {}, operand);
            if (isVector(operand)) {
                emit(Action::compare, {}, upperHalf(operand));
            }
        }
    }

    /// Keeps only which memory the instruction touches, and which registers it reads and changes.
    void translateOther() {
        noteUnfollowedReads();
        for (std::size_t i = 0; i < decodedCount_; ++i) {
            const Operand operand = operands_[i];
            const bool isWritten = (decoded_[i].actions & ZYDIS_OPERAND_ACTION_MASK_WRITE) != 0;
            width_ = widthOf(i);
            if (isWritten && operand.kind != Kind::unknown) {
                emit(Action::move, operand, {});
                if (isVector(operand)) {
                    emit(Action::move, upperHalf(operand), {});
                }
            } else if (width_ != 8 &&
                       (operand.kind == Kind::memory || operand.kind == Kind::global)) {
                emit(Action::move, {}, operand);
            }
        }
    }

    const Program& program_;
    Listing& listing_;
    ZydisDecoder decoder_{};
    ZydisDecodedInstruction instruction_{};
    std::array<ZydisDecodedOperand, ZYDIS_MAX_OPERAND_COUNT> decoded_{};
    std::uint8_t decodedCount_ = 0;
    std::array<Operand, ZYDIS_MAX_OPERAND_COUNT> operands_;
    Address address_ = 0;
    std::uint8_t width_ = 8;
};

/// Whether the next few steps prove that the lane which the first step sets is never read.
bool isDeadHalf(std::span<const Step> steps) {
    constexpr std::size_t farthest = 64;
    const Register half = steps.front().to.base;
    for (const Step& step : steps.subspan(1, std::min(steps.size() - 1, farthest))) {
        if (step.from.is(half)) {
            return false;
        }
        if (step.action >= Action::call) { // No lane takes a pointer into or out of a function.
            return step.action != Action::branch &&
                   (step.action != Action::jump || step.from.kind != Kind::code);
        }
        if (step.to.is(half)) {
            return step.action == Action::move;
        }
    }
    return false;
}

// To gather two pointers, a compiler may load 16 bytes for each and use only 8. This drops the load
// of the unused lane, which would look like an access to the neighbouring field.
void dropDeadHalves(std::span<Step> steps) {
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (isVector(steps[i].to) && steps[i].from.kind == Kind::memory &&
            isDeadHalf(steps.subspan(i))) {
            steps[i].from = {};
        }
    }
}

} // namespace

// This is a linear sweep that starts afresh at each function in the unwind tables. So data among
// the code cannot put the decoder out of step for the functions after it.
Listing disassemble(const Program& program) {
    Listing listing;
    listing.steps.reserve(program.codeSize / 3);
    Translator translator(program, listing);
    const std::vector<Address>& functions = program.unwinding.functions;
    for (const Range range : program.code) {
        const Address end = range.start + range.size;
        auto next = std::ranges::upper_bound(functions, range.start);
        for (Address start = range.start; start < end;) {
            const Address stop = next == functions.end() ? end : std::min(*next++, end);
            translator.translate(program.image.bytesOf({start, stop - start}), start);
            start = stop;
        }
    }
    dropDeadHalves(listing.steps);
    resolveJumps(program, listing);
    return listing;
}

} // namespace tclshim::analysis::x86_64
