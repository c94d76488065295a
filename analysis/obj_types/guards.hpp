// The changes to a binary's code that guard its accesses to typePtr. "Tcl_ObjTypes" in
// docs/architecture.md says what they are for.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tclshim::analysis {

/// An access of one instruction that needs a guard.
struct GuardedAccess {
    std::uint32_t instruction;
    std::int32_t displacement; ///< What the instruction would add to its registers to get typePtr.
    std::uint16_t blockSize;   ///< As in Access.
    bool isStore;
    bool isObject; ///< As in abi::GuardCall.
};

/// The guards are assembled as if they were to lie at the binary's link-time address 0. Whoever
/// puts them elsewhere must correct each 32-bit distance between them and the binary.
struct Guards {
    /// Instructions of the binary, and the jump to `code` that replaces them.
    struct Patch {
        std::uint32_t address;
        std::string original;
        std::string replacement;
        std::vector<std::uint32_t> distances; ///< Where `replacement` has a distance to `code`.
    };

    /// It starts with room for a pointer, which the guards call with an abi::GuardCall.
    std::string code;
    std::vector<std::uint32_t> distances; ///< Where `code` has a distance to the binary.
    std::vector<Patch> patches;           ///< Sorted by address.
    std::size_t accessCount = 0;
};

} // namespace tclshim::analysis
