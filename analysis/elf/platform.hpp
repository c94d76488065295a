// The platforms whose libraries can be analysed, and where the dynamic linker looks on each.
#pragma once

#include <elf.h>

#include <array>
#include <cstdint>
#include <string_view>

namespace tclshim::analysis {

/// A 64-bit, little-endian Linux. Each needs a Processor in analysis/processors.cpp.
struct Platform {
    Elf64_Half machine;             ///< The e_machine of its ELF files.
    std::string_view libraryFolder; ///< What $LIB stands for: Debian's multiarch folder.
    std::string_view dynamicLinker; ///< The soname of ld.so.
    std::int32_t cacheFlags;        ///< The flags that mark its libraries in ld.so.cache.
};

inline constexpr std::array platforms{
    Platform{EM_X86_64, "lib/x86_64-linux-gnu", "ld-linux-x86-64.so.2", 0x0303},
};

/// The platform with that e_machine, or null.
constexpr const Platform* findPlatform(unsigned machine) {
    for (const Platform& platform : platforms) {
        if (platform.machine == machine) {
            return &platform;
        }
    }
    return nullptr;
}

/// The link-time address that the analysis calls 0, in a library whose first segment is linked at
/// `start`. It is not 0 only where prelink or -Ttext-segment has given the library a high address.
constexpr std::uint64_t originOf(std::uint64_t start) {
    return start >> 30 << 30;
}

/// The e_machine of the libraries that this process can load.
#if defined(__x86_64__)
inline constexpr Elf64_Half hostMachine = EM_X86_64;
#else
inline constexpr Elf64_Half hostMachine = EM_AARCH64;
#endif

} // namespace tclshim::analysis
