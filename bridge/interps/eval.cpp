// Evaluating scripts. As in 8.6, Tcl_Eval and the other functions from before Tcl_Obj leave the
// result in interp->result too. legacy_result.hpp says how that field is kept.

#include "bridge/adapters.hpp"
#include "bridge/encodings/lookup.hpp"
#include "bridge/encodings/script_encoding.hpp"
#include "bridge/interps/evaluation.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/io/files.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

int shown(Tcl_Interp* interp, int code) {
    legacy_result::show(interp);
    return code;
}

int shownOnError(Tcl_Interp* interp, int code) {
    return code == TCL_OK ? code : shown(interp, code);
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
    const Joined text(orEmpty(script), length);
    legacy_result::keepInStep(interp);
    const Evaluation evaluation(interp, text.view());
    return tcl9::Tcl_EvalEx(interp, text, text.size(), flags);
}

int Tcl_Eval(Tcl_Interp* interp, const char* script) {
    return evalAndShow(interp, script, 0);
}

int Tcl_GlobalEval(Tcl_Interp* interp, const char* script) {
    return evalAndShow(interp, script, TCL_EVAL_GLOBAL);
}

int Tcl_EvalObjEx(Tcl_Interp* interp, Tcl_Obj* script, int flags) {
    if (script->bytes == nullptr || *script->bytes == '\0') {
        return host::Tcl_EvalObjEx(interp, script, flags);
    }
    const Evaluation evaluation(interp, host::text(script));
    return host::Tcl_EvalObjEx(interp, script, flags);
}

int Tcl_EvalObj(Tcl_Interp* interp, Tcl_Obj* script) {
    legacy_result::keepInStep(interp);
    return Tcl_EvalObjEx(interp, script, 0);
}

int Tcl_GlobalEvalObj(Tcl_Interp* interp, Tcl_Obj* script) {
    legacy_result::keepInStep(interp);
    return Tcl_EvalObjEx(interp, script, TCL_EVAL_GLOBAL);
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

int Tcl_ExprLong(Tcl_Interp* interp, const char* expression, long* result) {
    return shownOnError(interp, tcl9::Tcl_ExprLong(interp, Joined(expression), result));
}

int Tcl_ExprDouble(Tcl_Interp* interp, const char* expression, double* result) {
    return shownOnError(interp, tcl9::Tcl_ExprDouble(interp, Joined(expression), result));
}

int Tcl_ExprBoolean(Tcl_Interp* interp, const char* expression, int* result) {
    return shownOnError(interp, tcl9::Tcl_ExprBoolean(interp, Joined(expression), result));
}

const char* Tcl_ParseVar(Tcl_Interp* interp, const char* start, const char** end) {
    const Joined text(start);
    const char* joinedEnd = nullptr;
    const char* value = tcl9::Tcl_ParseVar(interp, text, &joinedEnd);
    if (end != nullptr && joinedEnd != nullptr) {
        *end = text == start ? joinedEnd : start + offsetBeforeJoining(start, joinedEnd - text);
    }
    return surrogates_quirk::appliedTo(value);
}

int initialiseInterp(Tcl_Interp* interp) {
    // Tcl 9's Tcl_Init takes the system encoding from the environment again, and 8.6's does not.
    Tcl_Encoding system = tcl9::Tcl_GetEncoding(nullptr, nullptr);
    const int code = tcl9::Tcl_Init(interp);
    if (hasSetSystemEncoding->load()) {
        tcl9::Tcl_SetSystemEncoding(nullptr, host::Tcl_GetEncodingName(system));
    }
    host::Tcl_FreeEncoding(system);
    return shown(interp, code);
}

void Tcl_SourceRCFile(Tcl_Interp* interp) {
    Tcl_Obj* name = tcl9::Tcl_GetVar2Ex(interp, "tcl_rcFileName", nullptr, TCL_GLOBAL_ONLY);
    const host::Ref path =
        name != nullptr ? pathNamed(interp, host::text(name).data()) : host::Ref();
    Tcl_Channel file =
        path != nullptr ? tcl9::Tcl_FSOpenFileChannel(nullptr, path, "r", 0) : nullptr;
    if (file == nullptr) {
        return;
    }
    Tcl_Close(nullptr, file);
    if (Tcl_FSEvalFile(interp, path) == TCL_OK) {
        return;
    }
    if (Tcl_Channel errors = host::Tcl_GetStdChannel(TCL_STDERR)) {
        Tcl_WriteObj(errors, host::result(interp));
        Tcl_WriteChars(errors, "\n", 1);
    }
}

int Tcl_FSEvalFileEx(Tcl_Interp* interp, Tcl_Obj* path, const char* encoding) {
    legacy_result::keepInStep(interp);
    const HeldEncoding held(encoding);
    const Evaluation evaluation(interp, {});
    const int code = tcl9::Tcl_FSEvalFileEx(interp, expanded(path),
                                            encoding != nullptr ? encoding : scriptEncoding());
    // An error from one of the script's commands keeps Tcl 9's words.
    if (code == TCL_ERROR && host::text(host::result(interp)).starts_with("couldn't read file")) {
        rewordPosixError(interp);
    }
    return code;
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
