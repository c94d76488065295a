#include "analysis/x86_64/detours.hpp"

namespace tclshim::analysis::x86_64 {
namespace {

class DetourPlanner {
public:
    DetourPlanner(const Program& program, const CodeMap& map) : program_(program), map_(map) {
        ZydisDecoderInit(&decoder_, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    }

    Detours plan(std::span<const Address> instructions, std::vector<std::uint64_t>& failures) {
        for (const Address instruction : instructions) {
            if (!isTaken(instruction) && !addDetourAt(instruction)) {
                failures.push_back(instruction);
            }
        }
        std::vector<Address> cramped;
        for (const auto& [start, detour] : detours_) {
            if (detour.end - start < longJumpSize) {
                cramped.push_back(start);
            }
        }
        for (const Address start : cramped) {
            if (!findRelay(start)) {
                failures.push_back(start);
                detours_.erase(start);
            }
        }
        return std::move(detours_);
    }

private:
    /// How far a short jump reaches either way, less a margin for the jumps themselves.
    static constexpr Address shortReach = 120;

    struct Instruction {
        Address start;
        Address end;
        bool canMove;
        bool goesOn; ///< The next instruction may run after it.
    };

    bool canMove(const ZydisDecodedInstruction& instruction, Address address) const {
        const auto relocation =
            std::ranges::lower_bound(program_.pointers, address, {}, &Pointer::site);
        if (relocation != program_.pointers.end() &&
            relocation->site < address + instruction.length) {
            return false;
        }
        switch (instruction.meta.category) {
        case ZYDIS_CATEGORY_CALL:
        case ZYDIS_CATEGORY_CET: // An indirect jump must land on its endbr64.
        case ZYDIS_CATEGORY_INTERRUPT:
        case ZYDIS_CATEGORY_SYSCALL:
        case ZYDIS_CATEGORY_SYSTEM:
            return false;
        default:
            return instruction.mnemonic != ZYDIS_MNEMONIC_UD2 &&
                   (!instruction.raw.imm[0].is_relative || isDirectJump(instruction));
        }
    }

    /// The instructions that start within `reach` bytes of one, as far as they are in its function.
    std::vector<Instruction> decodeAround(Address centre, Address reach) const {
        const std::vector<Address>& functions = program_.unwinding.functions;
        const auto next = std::ranges::upper_bound(functions, centre);
        const Address limit =
            std::min(centre + reach, next == functions.end() ? ~Address{0} : *next);
        Address address =
            std::max(centre - std::min(centre, reach), next == functions.begin() ? 0 : next[-1]);
        std::vector<Instruction> found;
        for (bool isInStep = false; address < limit;) {
            const std::string_view bytes = program_.image.bytesAt(address);
            ZydisDecodedInstruction instruction;
            isInStep = (isInStep || map_.startsInstruction(address)) &&
                       ZYAN_SUCCESS(ZydisDecoderDecodeInstruction(&decoder_, nullptr, bytes.data(),
                                                                  bytes.size(), &instruction));
            if (!isInStep) {
                ++address;
                continue;
            }
            isInStep = instruction.meta.category != ZYDIS_CATEGORY_RET &&
                       instruction.meta.category != ZYDIS_CATEGORY_UNCOND_BR;
            found.push_back(
                {address, address + instruction.length, canMove(instruction, address), isInStep});
            address += instruction.length;
        }
        return found;
    }

    bool isTaken(Address address) const {
        const auto next = detours_.upper_bound(address);
        return next != detours_.begin() && address < std::prev(next)->second.end;
    }

    bool isFree(const Instruction& instruction) const {
        return instruction.canMove && !isTaken(instruction.start);
    }

    /// Whether two instructions can be neighbours in one detour.
    bool areJoined(const Instruction& first, const Instruction& second) const {
        return first.goesOn && first.end == second.start && !map_.isTarget(second.start);
    }

    /// Grows a run from one instruction until it has `size` bytes, or can grow no more.
    Range runAround(std::span<const Instruction> all, std::size_t seed, Address size) const {
        std::size_t first = seed;
        std::size_t last = seed;
        while (all[last].end - all[first].start < size) {
            if (last + 1 < all.size() && isFree(all[last + 1]) &&
                areJoined(all[last], all[last + 1])) {
                ++last;
            } else if (first > 0 && isFree(all[first - 1]) &&
                       areJoined(all[first - 1], all[first])) {
                --first;
            } else {
                break;
            }
        }
        return {all[first].start, all[last].end - all[first].start};
    }

    Detour& add(Range run) {
        const Address used = run.size < longJumpSize ? shortJumpSize : longJumpSize;
        return detours_[run.start] = {run.start + run.size, run.start + used};
    }

    bool addDetourAt(Address address) {
        const std::vector<Instruction> all = decodeAround(address, 24);
        const auto seed = std::ranges::find(all, address, &Instruction::start);
        if (seed == all.end() || !seed->canMove) {
            return false;
        }
        add(runAround(all, seed - all.begin(), longJumpSize));
        return true;
    }

    bool findRelay(Address start) {
        const auto useSpareBytesOf = [this, start](Detour& other) {
            if (other.spare + longJumpSize > other.end || other.spare + shortReach < start ||
                other.spare > start + shortReach) {
                return false;
            }
            detours_.at(start).relay = other.spare;
            other.spare += longJumpSize;
            return true;
        };
        for (auto other = detours_.lower_bound(start - std::min(start, shortReach));
             other != detours_.end() && other->first < start + shortReach; ++other) {
            if (useSpareBytesOf(other->second)) {
                return true;
            }
        }
        const std::vector<Instruction> all = decodeAround(start, shortReach - longJumpSize);
        for (std::size_t seed = 0; seed < all.size(); ++seed) {
            const Range run = isFree(all[seed]) ? runAround(all, seed, 2 * longJumpSize) : Range{};
            if (run.size >= 2 * longJumpSize) {
                return useSpareBytesOf(add(run));
            }
        }
        return false;
    }

    const Program& program_;
    const CodeMap& map_;
    ZydisDecoder decoder_{};
    Detours detours_;
};

} // namespace

Detours planDetours(const Program& program, const CodeMap& map,
                    std::span<const Address> instructions, std::vector<std::uint64_t>& failures) {
    return DetourPlanner(program, map).plan(instructions, failures);
}

} // namespace tclshim::analysis::x86_64
