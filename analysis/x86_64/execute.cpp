// Emulates x86-64 instructions on the Machine of analysis/flow/machine.hpp.

#include "analysis/x86_64/x86_64.hpp"

#include <Zydis/Zydis.h>

namespace tclshim::analysis::x86_64 {
namespace {

constexpr std::int64_t signExtended(std::uint64_t value, unsigned bits) {
    return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
}

/// The bits of a general register that a name such as eax or ah stands for.
struct Field {
    std::size_t index;
    unsigned shift;
    unsigned bits;
};

std::optional<Field> fieldOf(ZydisRegister name) {
    const ZydisRegister whole = ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, name);
    if (whole < ZYDIS_REGISTER_RAX || whole > ZYDIS_REGISTER_R15) {
        return std::nullopt;
    }
    return Field{static_cast<std::size_t>(whole - ZYDIS_REGISTER_RAX),
                 name >= ZYDIS_REGISTER_AH && name <= ZYDIS_REGISTER_BH ? 8U : 0U,
                 ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, name)};
}

/// One instruction's effect on a Machine.
class Execution {
public:
    Execution(Machine& machine, Memory& memory) : machine_(machine), memory_(memory) {}

    Transfer run(std::string_view code) {
        ZydisDecoder decoder;
        ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
        if (!ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, code.data(), code.size(), &instruction_,
                                                 operands_))) {
            return {Transfer::Kind::stop};
        }
        machine_.programCounter += instruction_.length;
        switch (instruction_.meta.category) {
        case ZYDIS_CATEGORY_CALL:
            return {Transfer::Kind::call, read(0)};
        case ZYDIS_CATEGORY_UNCOND_BR:
            return {Transfer::Kind::jump, read(0)};
        case ZYDIS_CATEGORY_COND_BR: // Opcodes from 0xE0 (loop, jrcxz) test rcx, not the flags.
            return {Transfer::Kind::branch, read(0),
                    instruction_.opcode < 0xE0 ? condition() : std::nullopt};
        case ZYDIS_CATEGORY_RET:
            return {Transfer::Kind::leave};
        case ZYDIS_CATEGORY_CMOV:
            moveIf(condition());
            return {};
        case ZYDIS_CATEGORY_SETCC:
            write(0, Word(condition()));
            return {};
        default:
            return compute();
        }
    }

private:
    Transfer compute() {
        switch (instruction_.mnemonic) {
        case ZYDIS_MNEMONIC_UD2:
        case ZYDIS_MNEMONIC_INT3:
        case ZYDIS_MNEMONIC_HLT:
            return {Transfer::Kind::stop};
        case ZYDIS_MNEMONIC_MOV:
        case ZYDIS_MNEMONIC_MOVZX:
            write(0, read(1));
            break;
        case ZYDIS_MNEMONIC_MOVSX:
        case ZYDIS_MNEMONIC_MOVSXD:
        case ZYDIS_MNEMONIC_CDQE: {
            const Word value = read(1);
            write(0, value ? Word(signExtended(*value, operands_[1].size)) : value);
            break;
        }
        case ZYDIS_MNEMONIC_LEA:
            write(0, addressOf(operands_[1]));
            break;
        case ZYDIS_MNEMONIC_PUSH:
            push(read(0));
            break;
        case ZYDIS_MNEMONIC_POP:
            write(0, pop());
            break;
        case ZYDIS_MNEMONIC_LEAVE:
            writeRegister(ZYDIS_REGISTER_RSP, readRegister(ZYDIS_REGISTER_RBP));
            writeRegister(ZYDIS_REGISTER_RBP, pop());
            break;
        case ZYDIS_MNEMONIC_ADD:
        case ZYDIS_MNEMONIC_SUB:
        case ZYDIS_MNEMONIC_CMP:
        case ZYDIS_MNEMONIC_AND:
        case ZYDIS_MNEMONIC_TEST:
        case ZYDIS_MNEMONIC_OR:
        case ZYDIS_MNEMONIC_XOR:
            calculate();
            break;
        default:
            forgetResults();
        }
        return {};
    }

    void calculate() {
        const ZydisMnemonic operation = instruction_.mnemonic;
        const bool isClearing =
            (operation == ZYDIS_MNEMONIC_XOR || operation == ZYDIS_MNEMONIC_SUB) &&
            operands_[0].type == ZYDIS_OPERAND_TYPE_REGISTER &&
            operands_[1].type == ZYDIS_OPERAND_TYPE_REGISTER &&
            operands_[0].reg.value == operands_[1].reg.value;
        const Word left = isClearing ? Word(0) : read(0);
        const Word right = isClearing ? Word(0) : read(1);
        Word result;
        machine_.flags.reset();
        if (left && right) {
            result = calculate(operation, *left, *right, operands_[0].size);
        }
        if (operation != ZYDIS_MNEMONIC_CMP && operation != ZYDIS_MNEMONIC_TEST) {
            write(0, result);
        }
    }

    /// Gives the result of an operation on known numbers of `bits` bits, and sets the flags.
    std::uint64_t calculate(ZydisMnemonic operation, std::uint64_t left, std::uint64_t right,
                            unsigned bits) {
        const auto isNegative = [bits](std::uint64_t value) {
            return signExtended(value, bits) < 0;
        };
        right &= maskOf(bits);
        Machine::Flags flags{};
        std::uint64_t result = left & right;
        if (operation == ZYDIS_MNEMONIC_ADD) {
            result = (left + right) & maskOf(bits);
            flags.carry = result < left;
            flags.overflow = isNegative(~(left ^ right) & (left ^ result));
        } else if (operation == ZYDIS_MNEMONIC_SUB || operation == ZYDIS_MNEMONIC_CMP) {
            result = (left - right) & maskOf(bits);
            flags.carry = left < right;
            flags.overflow = isNegative((left ^ right) & (left ^ result));
        } else if (operation == ZYDIS_MNEMONIC_OR) {
            result = left | right;
        } else if (operation == ZYDIS_MNEMONIC_XOR) {
            result = left ^ right;
        }
        flags.zero = result == 0;
        flags.sign = isNegative(result);
        machine_.flags = flags;
        return result;
    }

    /// Whether the condition of a jcc, cmovcc or setcc holds, if that is known. The low four bits
    /// of the opcode name the condition, and the lowest of them negates it.
    std::optional<bool> condition() const {
        const unsigned test = instruction_.opcode >> 1 & 7;
        constexpr unsigned parityTest = 5;
        if (!machine_.flags || test == parityTest) {
            return std::nullopt;
        }
        const auto [zero, sign, carry, overflow] = *machine_.flags;
        const bool results[] = {overflow,
                                carry,
                                zero,
                                carry || zero,
                                sign,
                                false,
                                sign != overflow,
                                zero || sign != overflow};
        return results[test] != ((instruction_.opcode & 1) != 0);
    }

    void moveIf(std::optional<bool> isTrue) {
        const Word kept = read(0);
        const Word moved = read(1);
        if (isTrue) {
            write(0, *isTrue ? moved : kept);
        } else {
            write(0, kept == moved ? kept : Word());
        }
    }

    void forgetResults() {
        for (std::size_t i = 0; i < instruction_.operand_count; ++i) {
            if ((operands_[i].actions & ZYDIS_OPERAND_ACTION_MASK_WRITE) == 0) {
                continue;
            }
            write(i, {});
            if (operands_[i].type == ZYDIS_OPERAND_TYPE_REGISTER &&
                ZydisRegisterGetClass(operands_[i].reg.value) == ZYDIS_REGCLASS_FLAGS) {
                machine_.flags.reset();
            }
        }
    }

    void push(Word value) {
        machine_.moveStack(-8);
        if (const Word top = readRegister(ZYDIS_REGISTER_RSP)) {
            machine_.store(*top, 8, value);
        }
    }

    Word pop() {
        const Word value = machine_.load(readRegister(ZYDIS_REGISTER_RSP), 0, 8, memory_);
        machine_.moveStack(8);
        return value;
    }

    Word readRegister(ZydisRegister name) const {
        const std::optional<Field> field = fieldOf(name);
        if (!field) {
            return std::nullopt;
        }
        const auto [value, known] = machine_.registers[field->index];
        const std::uint64_t mask = maskOf(field->bits);
        return (known >> field->shift & mask) == mask ? Word(value >> field->shift & mask) : Word();
    }

    void writeRegister(ZydisRegister name, Word value) {
        const std::optional<Field> field = fieldOf(name);
        if (!field) {
            return;
        }
        Machine::Bits& bits = machine_.registers[field->index];
        if (field->bits == 32) { // Writing 32 bits clears the upper ones.
            bits = {0, maskOf(64)};
        }
        const std::uint64_t mask = maskOf(field->bits) << field->shift;
        bits.value = (bits.value & ~mask) | (value.value_or(0) << field->shift & mask);
        bits.known = value ? bits.known | mask : bits.known & ~mask;
    }

    /// The address of a memory operand, without its displacement.
    Word baseOf(const ZydisDecodedOperand& operand) const {
        const auto termOf = [this](ZydisRegister name) {
            if (name == ZYDIS_REGISTER_RIP) {
                return Word(machine_.programCounter);
            }
            return name == ZYDIS_REGISTER_NONE ? Word(0) : readRegister(name);
        };
        const Word base = termOf(operand.mem.base);
        const Word index = termOf(operand.mem.index);
        const bool isThreadLocal = operand.mem.segment == ZYDIS_REGISTER_FS;
        return base && index && !isThreadLocal ? Word(*base + *index * operand.mem.scale) : Word();
    }

    Word addressOf(const ZydisDecodedOperand& operand) const {
        const Word base = baseOf(operand);
        return base ? Word(*base + operand.mem.disp.value) : base;
    }

    Word read(std::size_t index) {
        const ZydisDecodedOperand& operand = operands_[index];
        constexpr std::int64_t canaryOffset = 0x28;
        switch (operand.type) {
        case ZYDIS_OPERAND_TYPE_REGISTER:
            return readRegister(operand.reg.value);
        case ZYDIS_OPERAND_TYPE_IMMEDIATE:
            return operand.imm.value.u + (operand.imm.is_relative ? machine_.programCounter : 0);
        case ZYDIS_OPERAND_TYPE_MEMORY:
            // The stack protector's canary is given a value, so that its check passes. Otherwise
            // the code after its call of __stack_chk_fail would seem to run.
            if (operand.mem.segment == ZYDIS_REGISTER_FS) {
                return operand.mem.disp.value == canaryOffset ? Word(0xCA11AB1E) : Word();
            }
            return machine_.load(baseOf(operand), operand.mem.disp.value, operand.size / 8,
                                 memory_);
        default:
            return std::nullopt;
        }
    }

    void write(std::size_t index, Word value) {
        const ZydisDecodedOperand& operand = operands_[index];
        if (operand.type == ZYDIS_OPERAND_TYPE_REGISTER) {
            writeRegister(operand.reg.value, value);
        } else if (operand.type == ZYDIS_OPERAND_TYPE_MEMORY) {
            if (const Word address = addressOf(operand)) {
                machine_.store(*address, operand.size / 8, value);
            }
        }
    }

    Machine& machine_;
    Memory& memory_;
    ZydisDecodedInstruction instruction_{};
    ZydisDecodedOperand operands_[ZYDIS_MAX_OPERAND_COUNT];
};

} // namespace

Transfer execute(Machine& machine, std::string_view code, Memory& memory) {
    return Execution(machine, memory).run(code);
}

} // namespace tclshim::analysis::x86_64
