// Opens a file as ELF, or says what it is instead.
#pragma once

#include "analysis/elf/platform.hpp"

#include <libelf.h>

#include <filesystem>
#include <memory>
#include <tuple>

namespace tclshim::analysis {

/// Tells a file from any other, and from what it held before a change.
using FileIdentity = std::tuple<dev_t, ino_t, off_t, time_t, long>;

/// It stays readable after the file is deleted or replaced. Only one thread at a time may use it
/// and its copies.
struct ElfFile {
    std::shared_ptr<Elf> elf;
    FileIdentity identity;

    Elf* get() const { return elf.get(); }
};

/// Maps an ELF shared library for one of the platforms in platform.hpp. Throws Unreadable for
/// anything else.
ElfFile openElf(const std::filesystem::path& path);

bool isElfForAnotherMachine(const std::filesystem::path& path, const Platform& platform);

/// Throws Unreadable, with the message "is corrupt: " and then the fault.
[[noreturn]] void throwCorrupt(std::string_view fault);

/// The same for a fault that would stop the dynamic linker too. Throws Unloadable.
[[noreturn]] void throwUnloadable(std::string_view fault);

} // namespace tclshim::analysis
