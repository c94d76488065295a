// Variables: the one-name forms that Tcl 9 removed, links, and traces.

#include "bridge/adapters.hpp"
#include "bridge/closure.hpp"
#include "bridge/obj_types/loans.hpp"
#include "bridge/obj_types/shadow_types.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "host/host.hpp"

#include <optional>

namespace tclshim::bridge {
namespace {

/// Tcl 9 never passes TCL_INTERP_DESTROYED, without which a callback would put its trace back.
char* callTrace(Tcl_VarTraceProc* procedure, void* data, Tcl_Interp* interp, const char* name,
                const char* element, int flags) {
    std::optional<shadow_types::Loan> loan; // Byte code goes straight on after a trace.
    if (shadow_types::isCovered(reinterpret_cast<void*>(procedure))) {
        loan.emplace(interp);
    }
    return procedure(data, interp, name, element,
                     host::Tcl_InterpDeleted(interp) ? flags | TCL_INTERP_DESTROYED : flags);
}

} // namespace

Tcl_Obj* Tcl_GetVar2Ex(Tcl_Interp* interp, const char* name, const char* element, int flags) {
    return asIn86(tcl9::Tcl_GetVar2Ex(interp, Joined(name), Joined(element), flags));
}

Tcl_Obj* Tcl_ObjGetVar2(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Obj* element, int flags) {
    return asIn86(tcl9::Tcl_ObjGetVar2(interp, name, element, flags));
}

const char* Tcl_GetVar(Tcl_Interp* interp, const char* name, int flags) {
    return tcl9::Tcl_GetVar2(interp, Joined(name), nullptr, flags);
}

const char* Tcl_SetVar(Tcl_Interp* interp, const char* name, const char* value, int flags) {
    return tcl9::Tcl_SetVar2(interp, Joined(name), nullptr, Joined(value), flags);
}

int Tcl_UnsetVar(Tcl_Interp* interp, const char* name, int flags) {
    return tcl9::Tcl_UnsetVar2(interp, Joined(name), nullptr, flags);
}

int Tcl_UpVar(Tcl_Interp* interp, const char* frame, const char* name, const char* localName,
              int flags) {
    return tcl9::Tcl_UpVar2(interp, frame, Joined(name), nullptr, Joined(localName), flags);
}

int Tcl_LinkVar(Tcl_Interp* interp, const char* name, char* address, int type) {
    int kind = type & ~TCL_LINK_READ_ONLY;
    if (kind == TCL_LINK_LONG) {
        kind = TCL_LINK_WIDE_INT;
    } else if (kind == TCL_LINK_ULONG) {
        kind = TCL_LINK_WIDE_UINT;
    }
    return tcl9::Tcl_LinkVar(interp, Joined(name), address, kind | (type & TCL_LINK_READ_ONLY));
}

int Tcl_TraceVar2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                  Tcl_VarTraceProc* procedure, void* data) {
    return tcl9::Tcl_TraceVar2(interp, Joined(name), Joined(element), flags,
                               around<callTrace>(procedure), data);
}

void Tcl_UntraceVar2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                     Tcl_VarTraceProc* procedure, void* data) {
    tcl9::Tcl_UntraceVar2(interp, Joined(name), Joined(element), flags,
                          around<callTrace>(procedure), data);
}

void* Tcl_VarTraceInfo2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                        Tcl_VarTraceProc* procedure, void* previous) {
    return tcl9::Tcl_VarTraceInfo2(interp, Joined(name), Joined(element), flags,
                                   around<callTrace>(procedure), previous);
}

int Tcl_TraceVar(Tcl_Interp* interp, const char* name, int flags, Tcl_VarTraceProc* procedure,
                 void* data) {
    return Tcl_TraceVar2(interp, name, nullptr, flags, procedure, data);
}

void Tcl_UntraceVar(Tcl_Interp* interp, const char* name, int flags, Tcl_VarTraceProc* procedure,
                    void* data) {
    Tcl_UntraceVar2(interp, name, nullptr, flags, procedure, data);
}

void* Tcl_VarTraceInfo(Tcl_Interp* interp, const char* name, int flags, Tcl_VarTraceProc* procedure,
                       void* previous) {
    return Tcl_VarTraceInfo2(interp, name, nullptr, flags, procedure, previous);
}

// The caller's frame is 8 bytes too short, so the real one goes on the interpreter's stack.
int Tcl_PushCallFrame(Tcl_Interp* interp, Tcl_CallFrame* frame, Tcl_Namespace* scope, int isProc) {
    tcl9::Tcl_CallFrame* actual = nullptr;
    const int code = tcl9::TclPushStackFrame(interp, &actual, scope, isProc);
    *frame = {};
    frame->nsPtr = actual->nsPtr;
    return code;
}

void Tcl_PopCallFrame(Tcl_Interp* interp) {
    tcl9::TclPopStackFrame(interp);
}

} // namespace tclshim::bridge
