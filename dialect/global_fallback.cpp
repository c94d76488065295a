#include "dialect/global_fallback.hpp"

namespace tclshim::dialect {
namespace {

constexpr const char* resolverName = "tclshim";

bool isInProcedure(Tcl_Interp* interp) {
    tcl9::CallFrame* frame = nullptr;
    tcl9::TclObjGetFrame(interp, host::Ref(host::newString("0")), &frame);
    return frame != nullptr && frame->isProcCallFrame != 0;
}

bool mayBeGlobal(Tcl_Interp* interp, std::string_view name) {
    if (const std::size_t colons = name.find("::"); colons != std::string_view::npos) {
        return colons != 0;
    }
    const bool isTclsOwn = name == "env" || name.starts_with("tcl_") || name.starts_with("auto_");
    return isTclsOwn && !isInProcedure(interp);
}

int resolve(Tcl_Interp* interp, const char* name, Tcl_Namespace* context, int flags,
            Tcl_Var* variable) {
    if ((flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY)) != 0 || !mayBeGlobal(interp, name) ||
        tcl9::Tcl_FindNamespaceVar(interp, name, context, TCL_NAMESPACE_ONLY) != nullptr) {
        return TCL_CONTINUE;
    }
    *variable = tcl9::Tcl_FindNamespaceVar(interp, name, nullptr, TCL_GLOBAL_ONLY);
    return *variable != nullptr ? TCL_OK : TCL_CONTINUE;
}

} // namespace

void startGlobalFallback(Tcl_Interp* interp) {
    tcl9::Tcl_AddInterpResolvers(interp, resolverName, nullptr, resolve, nullptr);
}

void stopGlobalFallback(Tcl_Interp* interp) {
    tcl9::Tcl_RemoveInterpResolvers(interp, resolverName);
}

} // namespace tclshim::dialect
