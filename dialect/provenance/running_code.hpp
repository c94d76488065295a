// Whether the code that is running, or being compiled, is old.
//
// - Code from a file follows that file. Tcl knows the file of whatever is written out in it,
//   including the bodies of procedures and the scripts that are passed as literal words.
// - Any other procedure follows the code that defined it.
// - Any other script is "loose". It follows the file or the binary in which its text is found, and
//   otherwise the code whose variables it sees: for `uplevel`, that is the caller's.
//
// The first two kinds never change, so their verdict is kept in two spare flags of their ByteCode.
#pragma once

#include "host/frames.hpp"

#include <string>

namespace tclshim::dialect {

constexpr unsigned judgedFlag = 1U << 30U;
constexpr unsigned oldFlag = 1U << 29U;

bool judgeCaller(Tcl_Interp* interp, const tcl9::CmdFrame* frame);

/// Whether the code that has called the running command is old.
[[gnu::always_inline]] inline bool isCallerOld(Tcl_Interp* interp) {
    const tcl9::CmdFrame* frame = host::framesOf(interp).cmdFramePtr;
    if (frame != nullptr && frame->type == tcl9::inByteCode) [[likely]] {
        if (const unsigned flags = frame->codePtr->flags; (flags & judgedFlag) != 0) [[likely]] {
            return (flags & oldFlag) != 0;
        }
    }
    return judgeCaller(interp, frame);
}

/// Like isCallerOld, but if the program has put a procedure of its own in place of the global
/// command of this name, this judges the caller of that wrapper.
bool isCallerOfWrapperOld(Tcl_Interp* interp, const char* command);
/// The file of that same caller. It is empty if there is none.
std::string fileOfCaller(Tcl_Interp* interp, const char* command);

/// Like isCallerOld, but Tcl's own library counts as acting for its caller.
bool isUserOfLibraryOld(Tcl_Interp* interp);

/// Whether the running command, which defines a procedure with this body, makes an old one. A body
/// that Tcl 9 code has only handed to old code, as to a class library, is not old.
bool isAuthorOld(Tcl_Interp* interp, std::string_view body);

/// Whether the code that is looking up a variable is old. Compiled code does that with no CmdFrame.
bool isVariableUserOld(Tcl_Interp* interp);

/// Whether the script that is being compiled is old, or will follow its callers.
bool mayCompileOldCode(Tcl_Interp* interp, const tcl9::CompileEnv& compilation);

/// Has Tcl compile all scripts again, and drops the verdicts on those that are running.
void forgetVerdicts(Tcl_Interp* interp);

} // namespace tclshim::dialect
