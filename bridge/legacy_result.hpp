// `interp->result`, which code from the time of Tcl 7 reads and writes directly.
//
// Tcl 9 leaves that field and `freeProc` unused, so the bridge keeps them. The value result is
// always the true one. The field is idle (an empty buffer, and no freeProc), or shows the value
// result after the calls that do so in 8.6, or holds what the extension wrote, which becomes the
// value result before anything reads that.
#pragma once

#include "abi/table.hpp"
#include "abi/types86.hpp"

namespace tclshim::bridge::legacy_result {

/// The low half of the address of the interpreter's buffer, kept in the padding after errorLine. It
/// tells that buffer from an empty constant, which the next command must not be given to print in.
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

/// Makes what the extension wrote the value result. The field stays readable.
void adopt(Tcl_Interp* interp);

/// Shows the value result in the field.
void show(Tcl_Interp* interp);

/// Shows a string that equals the value result, and that `freeProc` frees at the next reset.
void show(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc);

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
