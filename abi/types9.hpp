// The types that Tcl 9 lays out otherwise than 8.6. They hide the 8.6 types of the same name inside
// this namespace, so handing the host an old struct does not compile. layouts.def pins them.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::tcl9 {

using Tcl_Size = std::ptrdiff_t;
using Tcl_UniChar = int;

/// It has the offsets of 8.6's Tcl_Obj, whose refCount and length are the low 32 bits of these.
struct Obj {
    Tcl_Size refCount;
    char* bytes;
    Tcl_Size length;
    const Tcl_ObjType* typePtr;
    decltype(Tcl_Obj::internalRep) internalRep;
};

/// Tcl 9 reads `version` from every Tcl_ObjType, and the list procedures that it announces.
struct ObjType : Tcl_ObjType {
    std::size_t version = 0;
    void* listProcs[8] = {};
};

struct Tcl_DString {
    char* string;
    Tcl_Size length;
    Tcl_Size spaceAvl;
    char staticSpace[TCL_DSTRING_STATIC_SIZE];
};

using Tcl_ObjCmdProc2 = int(void*, Tcl_Interp*, Tcl_Size, Tcl_Obj* const*);
using Tcl_CmdObjTraceProc2 = int(void*, Tcl_Interp*, Tcl_Size, const char*, Tcl_Command, Tcl_Size,
                                 Tcl_Obj* const*);
using Tcl_LibraryInitProc = Tcl_PackageInitProc;
using Tcl_PostInitProc = int(Tcl_Interp*, void*);
using Tcl_UnicodeNormalizationForm = int;
using Tcl_FreeProc = void(void*);

struct Tcl_CmdInfo {
    int isNativeObjectProc;
    Tcl_ObjCmdProc* objProc;
    void* objClientData;
    Tcl_CmdProc* proc;
    void* clientData;
    Tcl_CmdDeleteProc* deleteProc;
    void* deleteData;
    Tcl_Namespace* namespacePtr;
    Tcl_ObjCmdProc2* objProc2;
    void* objClientData2;
};

struct Tcl_CallFrame {
    Tcl_Namespace* nsPtr;
    void* opaque[13];
};

struct Tcl_Token {
    int type;
    const char* start;
    Tcl_Size size;
    Tcl_Size numComponents;
};

struct Tcl_Parse {
    const char* commentStart;
    Tcl_Size commentSize;
    const char* commandStart;
    Tcl_Size commandSize;
    Tcl_Size numWords;
    Tcl_Token* tokenPtr;
    Tcl_Size numTokens;
    Tcl_Size tokensAvailable;
    int errorType;
    int incomplete;
    const char* string;
    const char* end;
    Tcl_Interp* interp;
    const char* term;
    Tcl_Token staticTokens[NUM_STATIC_TOKENS];
};

struct Tcl_RegExpInfo {
    Tcl_Size nsubs;
    Tcl_RegExpIndices* matches;
    Tcl_Size extendStart;
};

struct Tcl_EncodingType {
    const char* encodingName;
    Tcl_EncodingConvertProc* toUtfProc;
    Tcl_EncodingConvertProc* fromUtfProc;
    Tcl_FreeProc* freeProc;
    void* clientData;
    Tcl_Size nullSize;
};

using Tcl_DriverGetOptionProc = int(void*, Tcl_Interp*, const char*, Tcl_DString*);

struct Tcl_ChannelType {
    const char* typeName;
    Tcl_ChannelTypeVersion version;
    void* closeProc;
    Tcl_DriverInputProc* inputProc;
    Tcl_DriverOutputProc* outputProc;
    void* seekProc;
    Tcl_DriverSetOptionProc* setOptionProc;
    Tcl_DriverGetOptionProc* getOptionProc;
    Tcl_DriverWatchProc* watchProc;
    Tcl_DriverGetHandleProc* getHandleProc;
    Tcl_DriverClose2Proc* close2Proc;
    Tcl_DriverBlockModeProc* blockModeProc;
    Tcl_DriverFlushProc* flushProc;
    Tcl_DriverHandlerProc* handlerProc;
    Tcl_DriverWideSeekProc* wideSeekProc;
    Tcl_DriverThreadActionProc* threadActionProc;
    Tcl_DriverTruncateProc* truncateProc;
};

/// Laid out as 8.6's, but a TCL_ARGV_GENFUNC handler takes and returns a Tcl_Size.
struct Tcl_ArgvInfo : ::Tcl_ArgvInfo {};

using mp_digit = std::uint64_t;
using mp_order = int;
using mp_endian = int;
struct mp_int {
    int used;
    int alloc;
    int sign;
    mp_digit* dp;
};

// The bridge keeps hash tables itself, and never hands one to the host.
struct Tcl_HashTable;
struct Tcl_HashSearch;
struct Tcl_HashEntry;
struct Tcl_HashKeyType;

struct Proc;
struct Command; ///< What a Tcl_Command points to.

/// The start of a private struct.
struct CallFrame {
    Tcl_Namespace* nsPtr;
    int isProcCallFrame;
    Tcl_Size objc;
    Tcl_Obj* const* objv;
    CallFrame* callerPtr;
    CallFrame* callerVarPtr;
    Tcl_Size level;
    Proc* procPtr;
};

/// The private struct to which a Tcl_Var points.
struct Var {
    static constexpr int isArray = 1;
    static constexpr int isLink = 2;
    static constexpr int isArrayElement = 0x1000;

    int flags;
    void* value; ///< A Tcl_Obj, or for a link another Var. Null while the variable is unset.
};

using Tcl_ResolveVarProc = int(Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Var*);
using Tcl_ResolveCmdProc = int(Tcl_Interp*, const char*, Tcl_Namespace*, int, Tcl_Command*);
struct Tcl_ResolvedVarInfo;
using Tcl_ResolveCompiledVarProc = int(Tcl_Interp*, const char*, Tcl_Size, Tcl_Namespace*,
                                       Tcl_ResolvedVarInfo**);

// abi/frames9.hpp defines these two.
struct CmdFrame;
struct CompileEnv;
using CompileHookProc = int(Tcl_Interp*, CompileEnv*, void*);

constexpr int encodingProfileTcl8 = 0x01000000;

} // namespace tclshim::tcl9
