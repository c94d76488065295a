// Math functions in the style of Tcl 7 (Tcl_CreateMathFunc), which Tcl 9 removed. Each becomes a
// command in ::tcl::mathfunc.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/text.hpp"

#include <algorithm>
#include <cmath>

namespace tclshim::bridge {
namespace {

struct MathFunction {
    Tcl_MathProc* procedure;
    void* data;
    Vector<Tcl_ValueType> types;
};

String commandFor(const char* name) {
    return String("::tcl::mathfunc::") + name;
}

int failArgumentCount(Tcl_Interp* interp, Tcl_Obj* command, bool tooFew) {
    std::string_view name = host::text(command);
    if (const std::size_t separator = name.rfind("::"); separator != std::string_view::npos) {
        name.remove_prefix(separator + 2);
    }
    return host::fail(interp,
                      (tooFew ? "not enough" : "too many") +
                          (" arguments for math function \"" + String(name) + '"'),
                      {"TCL", "WRONGARGS"});
}

int convert(Tcl_Interp* interp, Tcl_Obj* value, Tcl_ValueType type, Tcl_Value& argument) {
    double real = 0;
    if (Tcl_GetDoubleFromObj(nullptr, value, &real) != TCL_OK) {
        return host::fail(interp, "argument to math function didn't have numeric value");
    }
    Tcl_WideInt integer = 0;
    const bool isInteger = Tcl_GetWideIntFromObj(nullptr, value, &integer) == TCL_OK;
    if (type == TCL_EITHER) {
        type = isInteger ? TCL_INT : TCL_DOUBLE;
    }
    if (type != TCL_DOUBLE && !isInteger) {
        if (host::invoke(interp, {commandFor("wide"), host::text(value)}) != TCL_OK) {
            return TCL_ERROR;
        }
        Tcl_GetWideIntFromObj(nullptr, host::result(interp), &integer);
        Tcl_ResetResult(interp);
    }
    argument = {type, integer, real, integer};
    return TCL_OK;
}

int callMathFunction(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const auto& function = *static_cast<MathFunction*>(data);
    const auto count = static_cast<std::size_t>(objc - 1);
    if (count != function.types.size()) {
        return failArgumentCount(interp, objv[0], count < function.types.size());
    }
    Vector<Tcl_Value> arguments(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (convert(interp, objv[i + 1], function.types[i], arguments[i]) != TCL_OK) {
            return TCL_ERROR;
        }
    }

    Tcl_Value result{};
    errno = 0;
    if (const int code = function.procedure(function.data, interp, arguments.data(), &result)) {
        return code;
    }
    if (result.type == TCL_INT || result.type == TCL_WIDE_INT) {
        Tcl_SetObjResult(interp, tcl9::Tcl_NewWideIntObj(
                                     result.type == TCL_INT ? result.intValue : result.wideValue));
        return TCL_OK;
    }
    const double real = result.doubleValue;
    const bool isRounded = errno == ERANGE && (real == 0 || std::isinf(real));
    if (std::isnan(real) || (errno != 0 && !isRounded)) {
        tcl9::TclExprFloatError(interp, real);
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, common::Tcl_NewDoubleObj(real));
    return TCL_OK;
}

} // namespace

void Tcl_CreateMathFunc(Tcl_Interp* interp, const char* name, int count, Tcl_ValueType* types,
                        Tcl_MathProc* procedure, void* data) {
    auto* function = new (host::allocate(sizeof(MathFunction)))
        MathFunction{procedure, data, {types, types + std::max(count, 0)}};
    Tcl_CmdDeleteProc* destroy = [](void* made) {
        static_cast<MathFunction*>(made)->~MathFunction();
        host::release(made);
    };
    if (Tcl_CreateObjCommand(interp, commandFor(name).c_str(), callMathFunction, function,
                             destroy) == nullptr) {
        destroy(function);
    }
}

int Tcl_GetMathFuncInfo(Tcl_Interp* interp, const char* name, int* count, Tcl_ValueType** types,
                        Tcl_MathProc** procedure, void** data) {
    *count = -1;
    *types = nullptr;
    *procedure = nullptr;
    *data = nullptr;
    Tcl_CmdInfo info;
    if (!Tcl_GetCommandInfo(interp, commandFor(name).c_str() + std::strlen("::"), &info)) {
        return host::fail(interp, "unknown math function \"" + String(name) + '"',
                          {"TCL", "LOOKUP", "MATHFUNC", name});
    }
    if (info.objProc == callMathFunction) {
        const auto& function = *static_cast<MathFunction*>(info.objClientData);
        *count = static_cast<int>(function.types.size());
        // The manual tells the caller to free this.
        *types = static_cast<Tcl_ValueType*>(host::allocate(*count * sizeof(Tcl_ValueType)));
        std::ranges::copy(function.types, *types);
        *procedure = function.procedure;
        *data = function.data;
    }
    return TCL_OK;
}

Tcl_Obj* Tcl_ListMathFuncs(Tcl_Interp* interp, const char* pattern) {
    Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
    const int code = host::invoke(
        interp, {"::info", "functions", Joined(pattern != nullptr ? pattern : "*").view()});
    Tcl_Obj* names =
        code == TCL_OK ? host::Tcl_DuplicateObj(host::result(interp)) : host::Tcl_NewObj();
    host::Tcl_RestoreInterpState(interp, state);
    return names;
}

} // namespace tclshim::bridge
