// Evaluating scripts. As in 8.6, Tcl_Eval and the other functions from before Tcl_Obj leave the
// result in interp->result too. legacy_result.hpp says how that field is kept.

#include "bridge/adapters.hpp"
#include "bridge/encodings/script_encoding.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/io/files.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

int shown(Tcl_Interp* interp, int code) {
    legacy_result::show(interp);
    return code;
}

/// Evaluates a script and puts its result in interp->result. The interpreter is preserved until
/// then, because the script may delete it.
int evalAndShow(Tcl_Interp* interp, const char* script, int flags) {
    host::Tcl_Preserve(interp);
    const int code = shown(interp, Tcl_EvalEx(interp, script, -1, flags));
    host::Tcl_Release(interp);
    return code;
}

int afterCallback(void**, Tcl_Interp* interp, int code) {
    legacy_result::settle(interp);
    return code;
}

} // namespace

int Tcl_EvalEx(Tcl_Interp* interp, const char* script, int length, int flags) {
    const Joined text(script, length);
    legacy_result::keepInStep(interp);
    return tcl9::Tcl_EvalEx(interp, text, text.size(), flags);
}

int Tcl_Eval(Tcl_Interp* interp, const char* script) {
    return evalAndShow(interp, script, 0);
}

int Tcl_GlobalEval(Tcl_Interp* interp, const char* script) {
    return evalAndShow(interp, script, TCL_EVAL_GLOBAL);
}

int Tcl_EvalObj(Tcl_Interp* interp, Tcl_Obj* script) {
    legacy_result::keepInStep(interp);
    return host::Tcl_EvalObjEx(interp, script, 0);
}

int Tcl_GlobalEvalObj(Tcl_Interp* interp, Tcl_Obj* script) {
    legacy_result::keepInStep(interp);
    return host::Tcl_EvalObjEx(interp, script, TCL_EVAL_GLOBAL);
}

int Tcl_VarEvalVA(Tcl_Interp* interp, va_list parts) {
    const host::Ref script(host::Tcl_NewObj());
    Tcl_AppendStringsToObjVA(script, parts);
    return Tcl_Eval(interp, host::text(script).data());
}

int Tcl_VarEval(Tcl_Interp* interp, ...) {
    va_list parts;
    va_start(parts, interp);
    const int code = Tcl_VarEvalVA(interp, parts);
    va_end(parts);
    return code;
}

int Tcl_RecordAndEval(Tcl_Interp* interp, const char* script, int flags) {
    legacy_result::keepInStep(interp);
    return shown(interp, tcl9::Tcl_RecordAndEval(interp, Joined(script), flags));
}

int Tcl_ExprString(Tcl_Interp* interp, const char* expression) {
    legacy_result::keepInStep(interp);
    return shown(interp, tcl9::Tcl_ExprString(interp, Joined(expression)));
}

int Tcl_FSEvalFileEx(Tcl_Interp* interp, Tcl_Obj* path, const char* encoding) {
    legacy_result::keepInStep(interp);
    return tcl9::Tcl_FSEvalFileEx(interp, expanded(path),
                                  encoding != nullptr ? encoding : scriptEncoding());
}

int Tcl_FSEvalFile(Tcl_Interp* interp, Tcl_Obj* path) {
    return Tcl_FSEvalFileEx(interp, path, nullptr);
}

int Tcl_EvalFile(Tcl_Interp* interp, const char* name) {
    return Tcl_FSEvalFile(interp, host::Ref(Tcl_NewStringObj(name, -1)));
}

// What the callback writes to interp->result must become the result when it returns. A wrapper
// could not see to that, because the callback may need all four data words. Callbacks run in
// reverse order, so afterCallback is added first, and runs right after this one.
void Tcl_NRAddCallback(Tcl_Interp* interp, Tcl_NRPostProc* callback, void* first, void* second,
                       void* third, void* fourth) {
    tcl9::Tcl_NRAddCallback(interp, afterCallback, nullptr, nullptr, nullptr, nullptr);
    tcl9::Tcl_NRAddCallback(interp, callback, first, second, third, fourth);
}

} // namespace tclshim::bridge
