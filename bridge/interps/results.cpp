// The interpreter's result and error state, including the functions for string results that Tcl 9
// removed. legacy_result.hpp says how interp->result is kept in step with the Tcl_Obj result.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/patch_level.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

Tcl_Obj* unsharedResult(Tcl_Interp* interp) {
    Tcl_Obj* value = tcl9::Tcl_GetObjResult(interp);
    return host::isShared(value) ? host::Tcl_DuplicateObj(value) : value;
}

void appendElementToValue(Tcl_Interp* interp, const char* element) {
    const std::string_view before = host::text(tcl9::Tcl_GetObjResult(interp));
    if (*element == '#' && tcl9::TclNeedSpace(before.data(), before.data() + before.size())) {
        // Tcl 9's Tcl_AppendElement quotes a leading # even after another element, and 8.6's does
        // not. Nor does Tcl 9's Tcl_DStringAppendElement, so use that, after a dummy element.
        HostDString list("-");
        const char* spaceAndElement = tcl9::Tcl_DStringAppendElement(list, element) + 1;
        Tcl_Obj* value = unsharedResult(interp);
        Tcl_AppendToObj(value, spaceAndElement, -1);
        tcl9::Tcl_SetObjResult(interp, value);
    } else {
        tcl9::Tcl_AppendElement(interp, Joined(element));
    }
}

} // namespace

Tcl_Obj* Tcl_GetObjResult(Tcl_Interp* interp) {
    if (!legacy_result::isIdle(interp)) [[unlikely]] {
        // 8.6 makes a new Tcl_Obj from a string result, so old code assumes that this one is
        // unshared, and changes it in place.
        legacy_result::settle(interp);
        tcl9::Tcl_SetObjResult(interp, unsharedResult(interp));
    }
    return asIn86(tcl9::Tcl_GetObjResult(interp));
}

void Tcl_SetObjResult(Tcl_Interp* interp, Tcl_Obj* value) {
    legacy_result::forget(interp);
    tcl9::Tcl_SetObjResult(interp, value);
}

void Tcl_ResetResult(Tcl_Interp* interp) {
    if (legacy_result::isIdle(interp)) [[likely]] {
        tcl9::Tcl_ResetResult(interp);
    } else {
        legacy_result::restart(interp);
    }
}

void Tcl_FreeResult(Tcl_Interp* interp) {
    Tcl_SetObjResult(interp, host::Tcl_NewObj());
}

const char* Tcl_GetStringResult(Tcl_Interp* interp) {
    return surrogates_quirk::appliedTo(legacy_result::show(interp));
}

void Tcl_SetResult(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc) {
    legacy_result::set(interp, string, freeProc);
}

void Tcl_AppendResultVA(Tcl_Interp* interp, va_list strings) {
    if (!legacy_result::isIdle(interp)) {
        legacy_result::adopt(interp);
    }
    Tcl_Obj* value = unsharedResult(interp);
    Tcl_AppendStringsToObjVA(value, strings);
    Tcl_SetObjResult(interp, value);
}

void Tcl_AppendResult(Tcl_Interp* interp, ...) {
    va_list strings;
    va_start(strings, interp);
    Tcl_AppendResultVA(interp, strings);
    va_end(strings);
}

void Tcl_AppendElement(Tcl_Interp* interp, const char* element) {
    legacy_result::appendElement(interp, orEmpty(element), appendElementToValue);
}

void Tcl_DStringResult(Tcl_Interp* interp, Tcl_DString* string) {
    Tcl_ResetResult(interp);
    tcl9::Tcl_SetObjResult(interp, Tcl_DStringToObj(string));
    legacy_result::show(interp);
}

void Tcl_DStringGetResult(Tcl_Interp* interp, Tcl_DString* string) {
    Tcl_DStringFree(string);
    append(string, host::text(Tcl_GetObjResult(interp)));
    surrogates_quirk::applyTo(string, 0);
    Tcl_FreeResult(interp);
}

void Tcl_SaveResult(Tcl_Interp* interp, Tcl_SavedResult* saved) {
    *saved = {};
    saved->result = saved->resultSpace;
    saved->objResultPtr = Tcl_GetObjResult(interp);
    host::retain(saved->objResultPtr);
    Tcl_FreeResult(interp);
}

void Tcl_RestoreResult(Tcl_Interp* interp, Tcl_SavedResult* saved) {
    Tcl_ResetResult(interp);
    tcl9::Tcl_SetObjResult(interp, saved->objResultPtr);
    Tcl_DiscardResult(saved);
    if (tcl9::Tcl_GetObjResult(interp)->bytes != nullptr) {
        legacy_result::show(interp);
    }
}

void Tcl_DiscardResult(Tcl_SavedResult* saved) {
    host::discard(saved->objResultPtr);
}

// The error information starts with the result, so the functions that may begin it need that to be
// up to date.

void Tcl_AppendObjToErrorInfo(Tcl_Interp* interp, Tcl_Obj* message) {
    legacy_result::keepInStep(interp);
    tcl9::Tcl_AppendObjToErrorInfo(interp, message);
}

void Tcl_LogCommandInfo(Tcl_Interp* interp, const char* script, const char* command, int length) {
    legacy_result::keepInStep(interp);
    if (command == nullptr || !mayHoldSurrogates(counted(command, length))) {
        tcl9::Tcl_LogCommandInfo(interp, script, command, length);
        return;
    }
    const Joined joined(command, length);
    const String whole = String(script, command).append(joined.view());
    tcl9::Tcl_LogCommandInfo(interp, whole.data(), whole.data() + (command - script),
                             joined.size());
}

Tcl_Obj* Tcl_GetReturnOptions(Tcl_Interp* interp, int code) {
    if (code == TCL_ERROR) {
        legacy_result::keepInStep(interp);
        if (!resetsLineOfNewError) {
            Tcl_AddErrorInfo(interp, ""); // Tcl 9 keeps the line only if the information has begun.
        }
    }
    return tcl9::Tcl_GetReturnOptions(interp, code);
}

void Tcl_AddObjErrorInfo(Tcl_Interp* interp, const char* message, int length) {
    Tcl_AppendObjToErrorInfo(interp, host::Ref(Tcl_NewStringObj(message, length)));
}

void Tcl_AddErrorInfo(Tcl_Interp* interp, const char* message) {
    Tcl_AddObjErrorInfo(interp, message, -1);
}

void Tcl_SetErrorCodeVA(Tcl_Interp* interp, va_list words) {
    Tcl_Obj* code = host::Tcl_NewObj();
    while (const char* word = va_arg(words, const char*)) {
        host::Tcl_ListObjAppendElement(nullptr, code, Tcl_NewStringObj(word, -1));
    }
    host::Tcl_SetObjErrorCode(interp, code);
}

void Tcl_SetErrorCode(Tcl_Interp* interp, ...) {
    va_list words;
    va_start(words, interp);
    Tcl_SetErrorCodeVA(interp, words);
    va_end(words);
}

Tcl_InterpState Tcl_SaveInterpState(Tcl_Interp* interp, int code) {
    legacy_result::settle(interp);
    return tcl9::Tcl_SaveInterpState(interp, code);
}

void Tcl_TransferResult(Tcl_Interp* source, int code, Tcl_Interp* target) {
    if (source != target) {
        legacy_result::settle(source);
        legacy_result::forget(target);
    }
    tcl9::Tcl_TransferResult(source, code, target);
}

void Tcl_BackgroundException(Tcl_Interp* interp, int code) {
    legacy_result::settle(interp);
    tcl9::Tcl_BackgroundException(interp, code);
}

void Tcl_BackgroundError(Tcl_Interp* interp) {
    Tcl_BackgroundException(interp, TCL_ERROR);
}

} // namespace tclshim::bridge
