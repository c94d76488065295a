// The functions that set the interpreter's result from a UTF-32 caller's text. On 8.6 they convert
// the text to 8.6's UTF form. On Tcl 9 they call the functions for UTF-16 callers, because those
// maintain `interp->result`.

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "impl32/reencoded.hpp"

namespace tclshim::bridge {

void Tclshim_SetResult(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc) {
    if (host::isTcl9()) {
        Tcl_SetResult(interp, string, freeProc);
        return;
    }
    const impl32::Reencoded text(counted(string, -1));
    if (!text.isCopy()) {
        tcl86::Tcl_SetResult(interp, string, freeProc);
        return;
    }
    tcl86::Tcl_SetResult(interp, const_cast<char*>(text.view().data()), TCL_VOLATILE);
    if (freeProc == TCL_DYNAMIC) {
        host::release(string);
    } else if (freeProc != TCL_STATIC && freeProc != TCL_VOLATILE) {
        freeProc(string);
    }
}

void Tclshim_AppendResultVA(Tcl_Interp* interp, va_list strings) {
    if (host::isTcl9()) {
        Tcl_AppendResultVA(interp, strings);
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
    if (host::isTcl9()) {
        Tcl_AppendElement(interp, element);
    } else {
        tcl86::Tcl_AppendElement(interp, impl32::Reencoded(counted(element, -1)).view().data());
    }
}

void Tclshim_DStringResult(Tcl_Interp* interp, Tcl_DString* string) {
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
