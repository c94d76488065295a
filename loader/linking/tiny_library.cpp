#include "loader/linking/tiny_library.hpp"

#include "analysis/elf/platform.hpp"

#include <cstddef>
#include <cstring>

#include <unistd.h>

namespace tclshim::loader {
namespace {

/// The start of the file. The dynamic section follows, and then its strings. The whole file is one
/// writable segment at address 0, so an offset is also an address.
struct FixedPart {
    Elf64_Ehdr header;
    Elf64_Phdr segments[3];
    Elf64_Sym symbols[2];
    Elf64_Rela relocations[2];
    std::uint32_t hashTable[6]; ///< One empty bucket.
};

Elf64_Ehdr tinyHeader() {
    return {.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
            .e_type = ET_DYN,
            .e_machine = analysis::hostMachine,
            .e_version = EV_CURRENT,
            .e_entry = 0,
            .e_phoff = offsetof(FixedPart, segments),
            .e_shoff = 0,
            .e_flags = 0,
            .e_ehsize = sizeof(Elf64_Ehdr),
            .e_phentsize = sizeof(Elf64_Phdr),
            .e_phnum = sizeof(FixedPart::segments) / sizeof(Elf64_Phdr),
            .e_shentsize = 0,
            .e_shnum = 0,
            .e_shstrndx = 0};
}

Elf64_Phdr writableSegment(Elf64_Word type, std::size_t start, std::size_t size,
                           std::size_t alignment) {
    return {type, PF_R | PF_W, start, start, start, size, size, alignment};
}

// The hook is the resolver of an indirect function (STT_GNU_IFUNC) with an absolute address. The
// first relocation calls it, and stores its answer as the type of the second. Type 0 does nothing,
// and an unknown type is an error.
void addHook(FixedPart& part, TinyLibrary::Hook* hook) {
    constexpr Elf64_Word absolute =
        analysis::hostMachine == EM_X86_64 ? R_X86_64_64 : R_AARCH64_ABS64;
    constexpr std::size_t second = offsetof(FixedPart, relocations) + sizeof(Elf64_Rela);
    part.symbols[1].st_info = ELF64_ST_INFO(STB_LOCAL, STT_GNU_IFUNC);
    part.symbols[1].st_shndx = SHN_ABS;
    part.symbols[1].st_value = reinterpret_cast<std::uintptr_t>(hook);
    part.relocations[0] = {second + offsetof(Elf64_Rela, r_info), ELF64_R_INFO(1, absolute), 0};
}

} // namespace

std::string TinyLibrary::bytes() const {
    std::string strings(1, '\0');
    std::vector<Elf64_Dyn> dynamic{{DT_STRTAB, {}},
                                   {DT_STRSZ, {}},
                                   {DT_HASH, {offsetof(FixedPart, hashTable)}},
                                   {DT_SYMTAB, {offsetof(FixedPart, symbols)}},
                                   {DT_SYMENT, {sizeof(Elf64_Sym)}},
                                   {DT_RELA, {offsetof(FixedPart, relocations)}},
                                   {DT_RELASZ, {sizeof(FixedPart::relocations)}},
                                   {DT_RELAENT, {sizeof(Elf64_Rela)}}};
    for (const Name& name : names) {
        dynamic.push_back({name.tag, {strings.size()}});
        strings += name.text + '\0';
    }
    dynamic.push_back({DT_NULL, {}});
    const std::size_t dynamicSize = dynamic.size() * sizeof(Elf64_Dyn);
    dynamic[0].d_un.d_val = sizeof(FixedPart) + dynamicSize;
    dynamic[1].d_un.d_val = strings.size();

    FixedPart part{};
    part.header = tinyHeader();
    part.segments[0] = writableSegment(PT_LOAD, 0, sizeof part + dynamicSize + strings.size(),
                                       sysconf(_SC_PAGESIZE));
    part.segments[1] = writableSegment(PT_DYNAMIC, sizeof part, dynamicSize, alignof(Elf64_Dyn));
    part.segments[2] = writableSegment(PT_GNU_STACK, 0, 0, 0); // The stack need not be executable.
    part.hashTable[0] = 1;
    part.hashTable[1] = std::size(part.symbols);
    if (hook != nullptr) {
        addHook(part, hook);
    }
    return std::string(reinterpret_cast<const char*>(&part), sizeof part)
        .append(reinterpret_cast<const char*>(dynamic.data()), dynamicSize)
        .append(strings);
}

} // namespace tclshim::loader
