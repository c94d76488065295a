// The functions that set the interpreter's result from a UTF-32 caller's text. On 8.6 they convert
// the text to 8.6's UTF form. On Tcl 9 they must maintain `interp->result`, as the functions for
// UTF-16 callers do, but must not join two surrogates into one character.

#include "bridge/adapters.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "impl32/reencoded.hpp"

namespace tclshim::bridge {
namespace {

void setResultUnjoined(Tcl_Interp* interp, std::string_view text) {
    Tcl_SetObjResult(interp, host::newString(text));
    legacy_result::show(interp);
}

} // namespace

void Tclshim_SetResult(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc) {
    const impl32::Reencoded text(counted(string, -1));
    if (host::isTcl9() && !mayHoldSurrogates(text.view())) {
        Tcl_SetResult(interp, string, freeProc);
        return;
    }
    if (host::isTcl9()) {
        setResultUnjoined(interp, text.view());
    } else if (text.isCopy()) {
        tcl86::Tcl_SetResult(interp, const_cast<char*>(text.view().data()), TCL_VOLATILE);
    } else {
        tcl86::Tcl_SetResult(interp, string, freeProc);
        return;
    }
    if (freeProc == TCL_DYNAMIC) {
        host::release(string);
    } else if (freeProc != TCL_STATIC && freeProc != TCL_VOLATILE) {
        freeProc(string);
    }
}

void Tclshim_AppendResultVA(Tcl_Interp* interp, va_list strings) {
    if (host::isTcl9()) {
        if (!legacy_result::isIdle(interp)) {
            legacy_result::adopt(interp);
        }
        Tcl_Obj* value = host::result(interp);
        value = host::isShared(value) ? host::Tcl_DuplicateObj(value) : value;
        Tclshim_AppendStringsToObjVA(value, strings);
        Tcl_SetObjResult(interp, value);
        return;
    }
    while (const char* bytes = va_arg(strings, const char*)) {
        tcl86::Tcl_AppendResult(interp, impl32::Reencoded(bytes).view().data(), nullptr);
    }
}

void Tclshim_AppendResult(Tcl_Interp* interp, ...) {
    va_list strings;
    va_start(strings, interp);
    Tclshim_AppendResultVA(interp, strings);
    va_end(strings);
}

void Tclshim_AppendElement(Tcl_Interp* interp, const char* element) {
    if (host::isTcl9() && mayHoldSurrogates(counted(element, -1))) {
        legacy_result::appendElement(interp, element, tcl9::Tcl_AppendElement);
    } else if (host::isTcl9()) {
        Tcl_AppendElement(interp, element);
    } else {
        tcl86::Tcl_AppendElement(interp, impl32::Reencoded(counted(element, -1)).view().data());
    }
}

void Tclshim_DStringResult(Tcl_Interp* interp, Tcl_DString* string) {
    if (host::isTcl9() && mayHoldSurrogates(viewOf(string))) {
        Tcl_ResetResult(interp);
        setResultUnjoined(interp, viewOf(string));
        Tcl_DStringFree(string);
        return;
    }
    if (host::isTcl9()) {
        Tcl_DStringResult(interp, string);
        return;
    }
    if (const impl32::Reencoded text(counted(string->string, string->length)); text.isCopy()) {
        host::resize(string, text.view().size());
        text.view().copy(string->string, text.view().size());
    }
    tcl86::Tcl_DStringResult(interp, string);
}

} // namespace tclshim::bridge
