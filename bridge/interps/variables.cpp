// Variables: the functions with a one-part name (such as Tcl_GetVar) that Tcl 9 removed, linked
// variables, traces and call frames.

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

/// Calls an extension's trace procedure, adding TCL_INTERP_DESTROYED when that applies. Tcl 9 never
/// passes the flag, and without it a procedure may put its trace back in a dying interpreter.
char* callTrace(Tcl_VarTraceProc* procedure, void* data, Tcl_Interp* interp, const char* name,
                const char* element, int flags) {
    // An extension with shadowed Tcl_ObjTypes must have its loans ended as the trace returns,
    // because byte code continues at once. See obj_types/loans.hpp.
    std::optional<shadow_types::Loan> loan;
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

// The caller's Tcl_CallFrame is 8 bytes too short for Tcl 9, so the real frame is allocated on the
// interpreter's stack. The caller's gets only the namespace.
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
