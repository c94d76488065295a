// The relocations that put an address in a library. The analysis reads them from a file and the
// loader from a mapped library, both with the walk that is here.
#pragma once

#include <elf.h>

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

namespace tclshim::analysis {

struct Relocation {
    enum class Kind : std::uint8_t {
        relative, ///< The library's load address plus the addend. It names no symbol.
        absolute, ///< A symbol's address plus the addend, in the library's data.
        binding,  ///< The same in the global offset table, which only the dynamic linker writes.
    };
    Kind kind;
    std::uint64_t site; ///< The link-time address of the 64 bits that it fills in.
    std::size_t symbol; ///< An index into the table of dynamic symbols.
    std::int64_t addend;
};

/// What a type of relocation does, or nothing if it yields no address.
constexpr std::optional<Relocation::Kind> kindOfRelocation(Elf64_Half machine, Elf64_Word type) {
    constexpr struct {
        Elf64_Half machine;
        Elf64_Word relative, absolute, globalData, jumpSlot;
    } rows[] = {
        {EM_X86_64, R_X86_64_RELATIVE, R_X86_64_64, R_X86_64_GLOB_DAT, R_X86_64_JUMP_SLOT},
        {EM_AARCH64, R_AARCH64_RELATIVE, R_AARCH64_ABS64, R_AARCH64_GLOB_DAT, R_AARCH64_JUMP_SLOT},
    };
    for (const auto& row : rows) {
        if (row.machine != machine) {
            continue;
        }
        if (type == row.relative) {
            return Relocation::Kind::relative;
        }
        if (type == row.absolute) {
            return Relocation::Kind::absolute;
        }
        if (type == row.globalData || type == row.jumpSlot) {
            return Relocation::Kind::binding;
        }
    }
    return std::nullopt;
}

/// Calls visit(relocation) for each relocation in DT_RELA and DT_JMPREL that yields an address.
/// tableAt(addressTag, sizeTag) must give the Elf64_Rela entries of the table that those two
/// entries of the dynamic section describe.
void forEachRelocation(Elf64_Half machine, auto tableAt, auto visit) {
    for (const auto& [address, size] : {std::pair{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}}) {
        for (const Elf64_Rela& entry : tableAt(address, size)) {
            if (const auto kind = kindOfRelocation(machine, ELF64_R_TYPE(entry.r_info))) {
                visit(Relocation{*kind, entry.r_offset, ELF64_R_SYM(entry.r_info), entry.r_addend});
            }
        }
    }
}

} // namespace tclshim::analysis
