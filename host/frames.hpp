// What Tcl 9 is running or compiling, and which file it came from. `info frame` tells much the
// same, but takes microseconds, and cannot be called during a compilation or the lookup of a
// variable.
#pragma once

#include "abi/frames9.hpp"
#include "host/host.hpp"

#include <string>

namespace tclshim::host {

inline const tcl9::Interp& framesOf(Tcl_Interp* interp) {
    return *reinterpret_cast<const tcl9::Interp*>(interp);
}

inline bool isProcedureFrame(const tcl9::CallFrame& frame) {
    return (frame.isProcCallFrame & 1) != 0;
}

/// A script that is running or being compiled.
struct Script {
    Tcl_Obj* file = nullptr;               ///< The normalised name of its file, if Tcl knows one.
    const tcl9::Proc* procedure = nullptr; ///< Set if it is the body of one.
    /// For a script that is not compiled, this is only the running command. It is empty for a list
    /// that is run as a command.
    std::string_view text{};
};

Script scriptOf(Tcl_Interp* interp, const tcl9::CmdFrame& frame);
Script scriptOf(Tcl_Interp* interp, const tcl9::Proc& procedure);
Script scriptOf(const tcl9::CompileEnv& compilation);

/// The text of the command that the frame is running.
std::string_view commandOf(const tcl9::CmdFrame& frame);

/// The compiled body of a procedure, or null.
tcl9::ByteCode* byteCodeOf(const tcl9::Proc& procedure);

/// Says why the frames of this Tcl 9 cannot be read. It is empty if they can. Nothing else here may
/// be called before this has passed.
std::string findFaultInFrames(Tcl_Interp* interp);

} // namespace tclshim::host
