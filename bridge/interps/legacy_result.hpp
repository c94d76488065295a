// `interp->result`, which code from the time of Tcl 7 reads and writes directly.
//
// Tcl 9 leaves that field and `freeProc` unused, so the bridge keeps them. The field is idle (an
// empty buffer, and no freeProc), or shows the result after the calls that do so in 8.6, or holds
// what the extension wrote, which becomes the value result before anything reads that.
//
// In 8.6, whatever sets the value result clears the field, so the later of the two wins. Tcl 9's
// own functions know nothing of that. So while the field shows a result, a stand-in takes the
// value's place, and clears the field when the host frees it.
#pragma once

#include "abi/table.hpp"
#include "abi/types86.hpp"

namespace tclshim::bridge::legacy_result {

/// The low half of the address of the interpreter's buffer, kept in the padding after errorLine. It
/// tells that buffer from an empty constant, which the next command must not be given to print in.
/// It is spoiled while there is a stand-in.
inline std::uint32_t& bufferTagOf(Tcl_Interp* interp) {
    return reinterpret_cast<std::uint32_t*>(
        &reinterpret_cast<abi::InterpHeader*>(interp)->errorLine)[1];
}

inline std::uint32_t tagOf(const char* buffer) {
    return static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(buffer));
}

inline bool isIdle(Tcl_Interp* interp) {
    // In an interpreter that the bridge has not met yet, Tcl 9 has a null result and a freeProc of
    // -1.
    const auto* fields = reinterpret_cast<abi::InterpHeader*>(interp);
    return fields->freeProc == nullptr && tagOf(fields->result) == bufferTagOf(interp) &&
           *fields->result == '\0';
}

/// Makes the field idle, and frees what it held.
void reset(Tcl_Interp* interp);

/// Before a command of Tcl 7's kind, which a call of settle must follow. The host then finds the
/// command's first write in the value result. That is too slow for every command.
void expectWrite(Tcl_Interp* interp);

/// Tcl_ResetResult, where the field is in use and so may be written next.
void restart(Tcl_Interp* interp);

/// Makes what the extension wrote the value result. The field stays readable until the reset that
/// must follow.
void adopt(Tcl_Interp* interp);

/// Shows the result in the field, and gives that.
const char* show(Tcl_Interp* interp);

/// Tcl_SetResult.
void set(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc);

/// Shows the result once `append` has added an element to the value result.
using Appender = void(Tcl_Interp* interp, const char* element);
void appendElement(Tcl_Interp* interp, const char* element, Appender* append);

/// Before the host reads or replaces the result, where 8.6 leaves the field readable meanwhile.
inline void keepInStep(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        show(interp);
    }
}

/// Before the value result is replaced.
inline void forget(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        reset(interp);
    }
}

/// Before the value result is read.
inline void settle(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        adopt(interp);
        reset(interp);
    }
}

} // namespace tclshim::bridge::legacy_result
