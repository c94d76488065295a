// The private structs in which Tcl 9 keeps what is running and where it came from. Only the fields
// that tclshim reads have names. abi/checks/tcl9.cpp holds them to the headers of each release, and
// host/frames.cpp verifies them in the running host.
#pragma once

#include "abi/types9.hpp"

namespace tclshim::tcl9 {

/// A procedure, a method or a lambda expression.
struct Proc {
    void* before[2];
    Tcl_Command cmdPtr;
    Tcl_Obj* bodyPtr;
};

struct ByteCode {
    void* before[5];
    unsigned flags;
    const char* source;
    Proc* procPtr; ///< Null unless this is the body of a Proc.
    void* between[2];
    Tcl_Size numSrcBytes;
};

/// The start of the state of a compilation.
struct CompileEnv {
    Tcl_Interp* iPtr;
    const char* source;
    Tcl_Size numSrcBytes;
    Proc* procPtr;
};

/// The values of TCL_LOCATION_BC and TCL_LOCATION_SOURCE, which say what a CmdFrame runs.
enum Location : int { inByteCode = 2, inSourceFile = 4 };

/// Where a ByteCode's script came from.
struct ExtCmdLoc {
    int type;
    Tcl_Size start;
    Tcl_Obj* path; ///< Set if the type is inSourceFile.
};

/// One level of `info frame`.
struct CmdFrame {
    int type;
    int level;
    void* lines[2];
    CallFrame* framePtr;
    CmdFrame* nextPtr;
    union {
        Tcl_Obj* path;     ///< If the type is inSourceFile.
        ByteCode* codePtr; ///< If the type is inByteCode.
    };
    const char* pc;
    Tcl_Obj* cmdObj;
    const char* cmd; ///< Null for a list that is run as a command.
    Tcl_Size len;
    const void* litarg;
};

struct HashEntry {
    void* before[3];
    void* clientData;
};

struct HashTable {
    void* before[10];
    HashEntry* (*findProc)(HashTable*, const void* key);
};

struct Interp {
    void* before[12];
    CallFrame* varFramePtr;
    void* afterVarFrame[2];
    CallFrame* rootFramePtr;
    void* afterRootFrame[34];
    void* execEnvPtr; ///< Each coroutine has its own.
    void* afterExecEnv[39];
    CmdFrame* cmdFramePtr;
    void* afterCmdFrame[2];
    HashTable* linePBodyPtr; ///< From a Proc to the CmdFrame in which its body was written.
    HashTable* lineBCPtr;    ///< From a ByteCode to its ExtCmdLoc.
};

using CompileProc = int(Tcl_Interp*, Tcl_Parse*, Tcl_Command, CompileEnv*);

} // namespace tclshim::tcl9
