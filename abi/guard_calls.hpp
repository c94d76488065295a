// What a guard passes to tclshim. A guard is the code that runs in place of an instruction which
// may read or write the typePtr of a Tcl_Obj. analysis/ writes guards, and bridge/ answers them.
#pragma once

#include <cstdint>

namespace tclshim::abi {

/// A guard makes this on the stack. It calls tclshim before a load, and after a store.
struct GuardCall {
    /// The memory that the instruction names. For a load, tclshim may change it to a copy that has
    /// been put in `room`, and the instruction then reads that.
    void** operand;
    std::uint8_t wordCount; ///< The size of the operand, in pointers.
    std::uint8_t typeWord;  ///< Which of those may be a typePtr.
    bool isStore;
    bool isObject; ///< The analysis has found that it is a Tcl_Obj, rather than not ruled that out.
    /// Enough for the widest vector at its own alignment.
    alignas(8) std::uint8_t room[128];
};

} // namespace tclshim::abi
