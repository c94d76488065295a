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

/// Maps an ELF shared library for one of the platforms in platform.hpp. Throws Unreadable for
/// anything else.
ElfFile openElf(const std::filesystem::path& path);

/// Throws Unreadable, with the message "is corrupt: " and then the fault.
[[noreturn]] void throwCorrupt(std::string_view fault);

} // namespace tclshim::analysis
