// Variables, their traces, and call frames.

#include "bridge/adapters.hpp"
#include "bridge/closure.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "host/frames.hpp"
#include "host/lifetime.hpp"

namespace tclshim::bridge {
namespace {

/// Drops the index from a name such as "array(index)".
std::string_view withoutIndex(std::string_view name) {
    return name.ends_with(')') ? name.substr(0, name.find('(')) : name;
}

/// The array element to which upvar has linked a name, or null if the name is no such link.
const tcl9::Var* linkedElement(Tcl_Interp* interp, const char* name, int flags) {
    tcl9::Var* array = nullptr;
    const tcl9::Var* variable = tcl9::TclLookupVar(
        interp, name, nullptr, flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY), "", 0, 0, &array);
    return variable != nullptr && (variable->flags & tcl9::Var::isArrayElement) != 0 ? variable
                                                                                     : nullptr;
}

/// Whether a trace has fired for an element that was reached by upvar. Tcl 9 then passes the link's
/// name together with the element's, and the two name nothing.
bool isThroughLink(Tcl_Interp* interp, const char* name, const char* element, int flags) {
    // Tcl 9 passes this private flag when an element is unset by its own name.
    if (element == nullptr || (flags & tcl9::Var::isArrayElement) != 0) {
        return false;
    }
    // When a procedure returns, its arrays are unset in its caller's frame, where the same name may
    // be a link. That link's element still has its value.
    const tcl9::Var* linked = linkedElement(interp, name, flags);
    return linked != nullptr && ((flags & TCL_TRACE_UNSETS) == 0 || linked->value == nullptr);
}

/// Calls an extension's trace procedure when 8.6 would, with the arguments that 8.6 would pass.
template <bool isOnElement>
char* callTrace(Tcl_VarTraceProc* procedure, void* data, Tcl_Interp* interp, const char* name,
                const char* element, int flags) {
    if (host::Tcl_InterpDeleted(interp)) {
        // Without this flag a procedure may put its trace back in a dying interpreter.
        flags |= TCL_INTERP_DESTROYED;
    } else if (isThroughLink(interp, name, element, flags)) {
        if (!isOnElement) { // In 8.6 a link to an element does not lead to its array's traces.
            return nullptr;
        }
        element = nullptr;
    }
    return procedure(data, interp, name, element, flags & ~tcl9::Var::isArrayElement);
}

/// The procedure that Tcl 9 is given for an extension's trace on this variable.
Tcl_VarTraceProc* traceForHost(Tcl_VarTraceProc* procedure, Tcl_Interp* interp, const char* name,
                               const char* element, int flags) {
    const bool isElement = element != nullptr || withoutIndex(name) != name ||
                           linkedElement(interp, name, flags) != nullptr;
    return isElement ? around<callTrace<true>>(procedure) : around<callTrace<false>>(procedure);
}

const tcl9::CallFrame& currentFrame(Tcl_Interp* interp) {
    return *host::framesOf(interp).varFramePtr;
}

bool isInProcedure(Tcl_Interp* interp) {
    return host::isProcedureFrame(currentFrame(interp));
}

/// Whether 8.6 would take a name for a global variable, and Tcl 9 for one of the current namespace.
[[gnu::noinline]] bool fallsBackToGlobal(Tcl_Interp* interp, const char* name) {
    if (std::strchr(name, ':') == nullptr && isInProcedure(interp)) {
        return false;
    }
    const String variable(withoutIndex(name));
    if (variable.starts_with("::") ||
        (variable.find("::") == String::npos && isInProcedure(interp))) {
        return false;
    }
    const auto isFound = [&](int scope) {
        return tcl9::Tcl_FindNamespaceVar(interp, variable.c_str(), nullptr, scope) != nullptr;
    };
    return !isFound(TCL_NAMESPACE_ONLY) && isFound(TCL_GLOBAL_ONLY);
}

const char* nameIn(const char* name) {
    return name;
}

const char* nameIn(Tcl_Obj* name) {
    return host::text(name).data();
}

/// Returns the flags with which Tcl 9 finds the variable that 8.6 would. Where a namespace lacks a
/// variable, 8.6 goes on to look in the global one.
template <typename Name>
int scoped(Tcl_Interp* interp, const Name& name, int flags) {
    const bool isSettled = (flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY)) != 0 ||
                           currentFrame(interp).nsPtr->parentPtr == nullptr;
    return isSettled || !fallsBackToGlobal(interp, nameIn(name)) ? flags : flags | TCL_GLOBAL_ONLY;
}

struct DroppedValues {
    host::Ref threaded{Tcl_NewIntObj(1)};
    host::Ref precision{Tcl_NewIntObj(0)};
};

/// Call this when Tcl 9 has failed to read a variable. If it is one that every 8.6 has and Tcl 9
/// has dropped, this returns 8.6's value. Tcl 9's scripts go on seeing no such variable.
[[gnu::cold]] Tcl_Obj* droppedVariable(Tcl_Interp* interp, std::string_view name,
                                       const char* element, int flags) {
    const bool isAbsolute = name.starts_with("::");
    name.remove_prefix(isAbsolute ? 2 : 0);
    if (!name.starts_with("tcl_p") ||
        !(isAbsolute || (flags & TCL_GLOBAL_ONLY) != 0 || !isInProcedure(interp))) {
        return nullptr;
    }
    const String whole = element != nullptr ? String(name) + '(' + element + ')' : String(name);
    if (whole != "tcl_platform(threaded)" && whole != "tcl_precision") {
        return nullptr;
    }
    if ((flags & TCL_LEAVE_ERR_MSG) != 0) {
        Tcl_ResetResult(interp);
    }
    const DroppedValues& values = host::PerThread<DroppedValues>::get();
    return whole == "tcl_precision" ? values.precision : values.threaded;
}

const char* stringOrNull(Tcl_Obj* value) {
    return value != nullptr ? Tcl_GetString(value) : nullptr;
}

} // namespace

Tcl_Obj* Tcl_GetVar2Ex(Tcl_Interp* interp, const char* name, const char* element, int flags) {
    name = orEmpty(name);
    const Joined joined(name);
    Tcl_Obj* value =
        tcl9::Tcl_GetVar2Ex(interp, joined, Joined(element), scoped(interp, joined, flags));
    return value != nullptr ? asIn86(value) : droppedVariable(interp, name, element, flags);
}

Tcl_Obj* Tcl_ObjGetVar2(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Obj* element, int flags) {
    if (Tcl_Obj* value = tcl9::Tcl_ObjGetVar2(interp, name, element, scoped(interp, name, flags))) {
        return asIn86(value);
    }
    return droppedVariable(interp, host::text(name), element != nullptr ? nameIn(element) : nullptr,
                           flags);
}

const char* Tcl_GetVar2(Tcl_Interp* interp, const char* name, const char* element, int flags) {
    return stringOrNull(Tcl_GetVar2Ex(interp, name, element, flags));
}

const char* Tcl_GetVar(Tcl_Interp* interp, const char* name, int flags) {
    return Tcl_GetVar2(interp, name, nullptr, flags);
}

Tcl_Obj* Tcl_ObjSetVar2(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Obj* element, Tcl_Obj* value,
                        int flags) {
    return tcl9::Tcl_ObjSetVar2(interp, name, element, value, scoped(interp, name, flags));
}

Tcl_Obj* Tcl_SetVar2Ex(Tcl_Interp* interp, const char* name, const char* element, Tcl_Obj* value,
                       int flags) {
    const Joined joined(name);
    return tcl9::Tcl_SetVar2Ex(interp, joined, Joined(element), value,
                               scoped(interp, joined, flags));
}

const char* Tcl_SetVar2(Tcl_Interp* interp, const char* name, const char* element,
                        const char* value, int flags) {
    return stringOrNull(Tcl_SetVar2Ex(interp, name, element, Tcl_NewStringObj(value, -1), flags));
}

const char* Tcl_SetVar(Tcl_Interp* interp, const char* name, const char* value, int flags) {
    return Tcl_SetVar2(interp, name, nullptr, value, flags);
}

int Tcl_UnsetVar2(Tcl_Interp* interp, const char* name, const char* element, int flags) {
    const Joined joined(name);
    return tcl9::Tcl_UnsetVar2(interp, joined, Joined(element), scoped(interp, joined, flags));
}

int Tcl_UnsetVar(Tcl_Interp* interp, const char* name, int flags) {
    return Tcl_UnsetVar2(interp, name, nullptr, flags);
}

int Tcl_UpVar(Tcl_Interp* interp, const char* frame, const char* name, const char* localName,
              int flags) {
    return tcl9::Tcl_UpVar2(interp, frame, Joined(name), nullptr, Joined(localName), flags);
}

int Tcl_TraceVar2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                  Tcl_VarTraceProc* procedure, void* data) {
    const Joined joined(name);
    flags = scoped(interp, joined, flags);
    return tcl9::Tcl_TraceVar2(interp, joined, Joined(element), flags,
                               traceForHost(procedure, interp, joined, element, flags), data);
}

void Tcl_UntraceVar2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                     Tcl_VarTraceProc* procedure, void* data) {
    const Joined joined(name);
    flags = scoped(interp, joined, flags);
    tcl9::Tcl_UntraceVar2(interp, joined, Joined(element), flags,
                          traceForHost(procedure, interp, joined, element, flags), data);
}

void* Tcl_VarTraceInfo2(Tcl_Interp* interp, const char* name, const char* element, int flags,
                        Tcl_VarTraceProc* procedure, void* previous) {
    const Joined joined(name);
    flags = scoped(interp, joined, flags);
    return tcl9::Tcl_VarTraceInfo2(interp, joined, Joined(element), flags,
                                   traceForHost(procedure, interp, joined, element, flags),
                                   previous);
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
