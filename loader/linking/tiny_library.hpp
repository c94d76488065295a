// Writes a shared library that has no code and exports nothing. It only instructs the dynamic
// linker.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <elf.h>

namespace tclshim::loader {

struct TinyLibrary {
    /// An entry of the dynamic section that holds a string: DT_NEEDED, DT_SONAME or a search path.
    struct Name {
        Elf64_Sxword tag;
        std::string text;
    };

    /// The dynamic linker calls this as it relocates the library. By then it has relocated all that
    /// the library needs, and has run no constructor. The answer is `proceed` or `abandon`.
    using Hook = std::uint64_t();
    static constexpr std::uint64_t proceed = 0;
    static constexpr std::uint64_t abandon =
        0xFFFF; ///< dlopen fails, and unmaps all it has mapped.

    std::vector<Name> names;
    Hook* hook = nullptr;

    std::string bytes() const;
};

} // namespace tclshim::loader
