#include "host/frames.hpp"

#include <algorithm>
#include <array>

#include <sys/mman.h>
#include <unistd.h>

namespace tclshim::host {
namespace {

// A CompileEnv has its ExtCmdLoc after several arrays, whose sizes differ between releases. It is
// among these words.
constexpr std::size_t firstCandidate = 4400 / sizeof(void*);
using Candidates = std::array<const void*, (4512 - 4400) / sizeof(void*)>;

// findFaultInFrames sets these two.
std::size_t locationWord = 0;
const Tcl_ObjType* byteCodeType = nullptr;

template <typename Value>
const Value* lookUp(tcl9::HashTable* table, const void* key) {
    const tcl9::HashEntry* entry = table->findProc(table, key);
    return entry != nullptr ? static_cast<const Value*>(entry->clientData) : nullptr;
}

template <typename Place>
Tcl_Obj* fileIn(const Place* place) {
    return place != nullptr && place->type == tcl9::inSourceFile ? place->path : nullptr;
}

std::string_view viewOf(const char* start, tcl9::Tcl_Size size) {
    return start != nullptr ? std::string_view(start, size) : "";
}

bool isMapped(const void* address) {
    const auto page = reinterpret_cast<std::uintptr_t>(address) & -std::uintptr_t(getpagesize());
    return address != nullptr && msync(reinterpret_cast<void*>(page), 1, MS_ASYNC) == 0;
}

tcl9::CallFrame* pushFrame(Tcl_Interp* interp) {
    tcl9::Tcl_CallFrame* frame = nullptr;
    tcl9::TclPushStackFrame(interp, &frame, nullptr, 0);
    return reinterpret_cast<tcl9::CallFrame*>(frame);
}

bool hasExpectedCallFrames(Tcl_Interp* interp) {
    const tcl9::Interp& frames = framesOf(interp);
    const tcl9::CallFrame* outer = frames.varFramePtr;
    const tcl9::CallFrame* pushed = pushFrame(interp);
    const bool isExpected = frames.varFramePtr == pushed && pushed->callerVarPtr == outer;
    tcl9::TclPopStackFrame(interp);
    while (isExpected && outer->callerVarPtr != nullptr) {
        outer = outer->callerVarPtr;
    }
    return isExpected && outer == frames.rootFramePtr;
}

/// Whether the innermost CmdFrame, if there is one, leads to one of the live call frames.
bool hasExpectedCmdFrame(Tcl_Interp* interp) {
    const tcl9::CmdFrame* top = framesOf(interp).cmdFramePtr;
    if (top == nullptr) {
        return true;
    }
    const tcl9::CallFrame* frame = pushFrame(interp);
    const bool isReadable = isMapped(top);
    while (isReadable && frame != nullptr && frame != top->framePtr) {
        frame = frame->callerPtr;
    }
    tcl9::TclPopStackFrame(interp);
    return isReadable && frame != nullptr;
}

/// Whether a hash table of the interpreter has the same procedures as a new one of Tcl's own.
bool isHashTable(const tcl9::HashTable* table) {
    std::array<void*, 32> storage{};
    tcl9::Tcl_InitHashTable(reinterpret_cast<tcl9::Tcl_HashTable*>(&storage), TCL_ONE_WORD_KEYS);
    return isMapped(table) && table->findProc != nullptr &&
           table->findProc == reinterpret_cast<const tcl9::HashTable*>(&storage)->findProc;
}

/// Compiles a comment, which runs no command and so cannot be noticed by a script.
bool hasExpectedByteCode(Tcl_Interp* interp) {
    struct Seen {
        std::string_view source;
        Candidates words;
    } seen{};
    const auto look = [](Tcl_Interp*, tcl9::CompileEnv* compilation, void* data) {
        Seen& result = *static_cast<Seen*>(data);
        result.source = viewOf(compilation->source, compilation->numSrcBytes);
        std::copy_n(reinterpret_cast<const void* const*>(compilation) + firstCandidate,
                    result.words.size(), result.words.begin());
        return TCL_OK;
    };
    const Ref script(newString("# tclshim"));
    const auto isScript = [&](std::string_view source) {
        return source.data() == text(script).data() && source.size() == text(script).size();
    };
    if (tcl9::TclSetByteCodeFromAny(interp, script, look, &seen) != TCL_OK ||
        !isScript(seen.source)) {
        return false;
    }
    const auto* code = static_cast<tcl9::ByteCode*>(script.get()->internalRep.twoPtrValue.ptr1);
    const tcl9::Interp& frames = framesOf(interp);
    if (!isScript(viewOf(code->source, code->numSrcBytes)) || !isHashTable(frames.lineBCPtr) ||
        !isHashTable(frames.linePBodyPtr)) {
        return false;
    }
    const void* location = lookUp<tcl9::ExtCmdLoc>(frames.lineBCPtr, code);
    const auto* found = std::find(seen.words.rbegin(), seen.words.rend(), location).base();
    byteCodeType = script.get()->typePtr;
    locationWord = firstCandidate + (found - seen.words.begin()) - 1;
    return location != nullptr && found != seen.words.begin();
}

} // namespace

Script scriptOf(Tcl_Interp* interp, const tcl9::CmdFrame& frame) {
    if (frame.type != tcl9::inByteCode) {
        return {fileIn(&frame), nullptr, viewOf(frame.cmd, frame.len)};
    }
    const tcl9::ByteCode& code = *frame.codePtr;
    return {fileIn(lookUp<tcl9::ExtCmdLoc>(framesOf(interp).lineBCPtr, &code)), code.procPtr,
            viewOf(code.source, code.numSrcBytes)};
}

Script scriptOf(Tcl_Interp* interp, const tcl9::Proc& procedure) {
    return {fileIn(lookUp<tcl9::CmdFrame>(framesOf(interp).linePBodyPtr, &procedure)), &procedure,
            text(procedure.bodyPtr)};
}

Script scriptOf(const tcl9::CompileEnv& compilation) {
    return {fileIn(reinterpret_cast<const tcl9::ExtCmdLoc* const*>(&compilation)[locationWord]),
            compilation.procPtr, viewOf(compilation.source, compilation.numSrcBytes)};
}

std::string_view commandOf(const tcl9::CmdFrame& frame) {
    if (frame.type != tcl9::inByteCode) {
        return viewOf(frame.cmd, frame.len);
    }
    tcl9::CmdFrame copy = frame;
    tcl9::TclGetSrcInfoForPc(&copy);
    if (Tcl_Obj* file = fileIn(&copy)) {
        discard(file);
    }
    return viewOf(copy.cmd, copy.len);
}

tcl9::ByteCode* byteCodeOf(const tcl9::Proc& procedure) {
    const Tcl_Obj* body = procedure.bodyPtr;
    return body->typePtr == byteCodeType
               ? static_cast<tcl9::ByteCode*>(body->internalRep.twoPtrValue.ptr1)
               : nullptr;
}

std::string findFaultInFrames(Tcl_Interp* interp) {
    const bool isExpected =
        hasExpectedCallFrames(interp) && hasExpectedCmdFrame(interp) && hasExpectedByteCode(interp);
    return isExpected
               ? ""
               : "its private structs for running scripts have layouts that tclshim does not know";
}

} // namespace tclshim::host
