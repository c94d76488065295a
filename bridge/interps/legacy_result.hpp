// `interp->result`, which code from the time of Tcl 7 reads and writes directly. Here it is called
// "the field", and what Tcl_GetObjResult returns is "the object result".
//
// Tcl 9 leaves the field and `freeProc` unused, so the bridge maintains them. The field is in one
// of three states. It is "idle" when it points at an empty buffer of the bridge's and has no
// freeProc. It "shows" the result, as a string, after the calls that leave it so in 8.6. Or it
// holds what the extension wrote, which must become the object result before anything reads that.
//
// In 8.6, whatever sets the object result also clears the field, so the later of the two wins. Tcl
// 9's own functions know nothing of the field. So while the field is in use, the object result is a
// "proxy": a Tcl_Obj of the bridge's own Tcl_ObjType, whose string representation is that of the
// result. When Tcl 9 replaces or resets the result, it calls the proxy's freeIntRepProc, and that
// clears the field.
#pragma once

#include "abi/table.hpp"
#include "abi/types86.hpp"

namespace tclshim::bridge::legacy_result {

/// The low 32 bits of the address of the interpreter's buffer, kept in the padding after errorLine.
/// With it isIdle can tell that buffer from an empty string constant, into which the next command
/// must not be left to print. While there is a proxy its bits are inverted, so that isIdle is
/// false.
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

/// Call this before a Tcl_CmdProc, and call `settle` after it. It sets up a proxy that takes its
/// string from the field, so that the host finds the command's first write there even in the middle
/// of the command. That is too slow to do for every command.
void expectWrite(Tcl_Interp* interp);

/// Tcl_ResetResult, for when the field is not idle. It leaves a proxy, since such an extension may
/// write to the field next.
void restart(Tcl_Interp* interp);

/// Makes what the extension wrote the object result. The field stays readable until the call of
/// `reset` that must follow.
void adopt(Tcl_Interp* interp);

/// Makes the field show the result, and returns the field.
const char* show(Tcl_Interp* interp);

/// Tcl_SetResult.
void set(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc);

/// Tcl_AppendElement. `append` adds the element to the object result, which the field then shows.
using Appender = void(Tcl_Interp* interp, const char* element);
void appendElement(Tcl_Interp* interp, const char* element, Appender* append);

/// Call this before the host reads or replaces the result, if 8.6 leaves the field readable
/// meanwhile.
inline void keepInStep(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        show(interp);
    }
}

/// Call this before the object result is replaced. It drops whatever the field holds.
inline void forget(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        reset(interp);
    }
}

/// Call this before the object result is read. It moves there what the extension wrote to the
/// field.
inline void settle(Tcl_Interp* interp) {
    if (!isIdle(interp)) [[unlikely]] {
        adopt(interp);
        reset(interp);
    }
}

} // namespace tclshim::bridge::legacy_result
