// Opens a file as ELF, or says what it is instead.
#pragma once

#include <libelf.h>

#include <filesystem>
#include <memory>

namespace tclshim::analysis {

struct ElfCloser {
    void operator()(Elf* elf) const { elf_end(elf); }
};
using ElfFile = std::unique_ptr<Elf, ElfCloser>;

/// Maps a 64-bit ELF shared object for x86-64. Throws Unreadable for anything else.
ElfFile openElf(const std::filesystem::path& path);

[[noreturn]] void throwCorrupt(std::string_view fault);

} // namespace tclshim::analysis
