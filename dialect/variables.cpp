#include "dialect/variables.hpp"

#include "dialect/commands/commands.hpp"
#include "dialect/commands/serve.hpp"
#include "host/built_ins.hpp"

#include <array>
#include <cstring>

namespace tclshim::dialect {
namespace {

[[gnu::noinline]] int fallBackToGlobal(Tcl_Interp* interp, const char* name, Tcl_Namespace* context,
                                       Tcl_Var* variable) {
    if (!isVariableUserOld(interp) ||
        tcl9::Tcl_FindNamespaceVar(interp, name, context, TCL_NAMESPACE_ONLY) != nullptr) {
        return TCL_CONTINUE;
    }
    *variable = tcl9::Tcl_FindNamespaceVar(interp, name, nullptr, TCL_GLOBAL_ONLY);
    return *variable != nullptr ? TCL_OK : TCL_CONTINUE;
}

/// Tcl calls this for each variable that is not compiled as a local one, in Tcl 9 code too.
int resolveVariable(Tcl_Interp* interp, const char* name, Tcl_Namespace* context, int flags,
                    Tcl_Var* variable) {
    if (context->parentPtr == nullptr || (name[0] == ':' && name[1] == ':') ||
        (flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY)) != 0) {
        return TCL_CONTINUE;
    }
    const bool isLocal = host::isProcedureFrame(*host::framesOf(interp).varFramePtr) &&
                         std::strstr(name, "::") == nullptr;
    return isLocal ? TCL_CONTINUE : fallBackToGlobal(interp, name, context, variable);
}

/// Set while `info tclversion` or `info patchlevel` reads its variable for a caller, old or not.
thread_local std::optional<bool> isReaderOld;

int tellVersion(const Original& original, Tcl_Interp* interp, Words words) {
    isReaderOld = isCallerOfWrapperOld(interp, "info");
    const int code = original(interp, words);
    isReaderOld.reset();
    return code;
}

/// A global variable, or an element of one, that has one value for old code and another for Tcl 9
/// code. A trace puts in the right one before each read. A null value means that it is unset.
class TwoFaced {
public:
    TwoFaced(const char* name, const char* element, const char* for86)
        : name_(name), element_(element), values_{host::Ref(), host::Ref(host::newString(for86))} {}

    void start(Tcl_Interp* interp) {
        values_[0] = host::Ref(element_ == nullptr ? host::peekVariable(interp, name_) : nullptr);
        if (element_ != nullptr) { // No trace runs before `unset`, which must find it.
            tcl9::Tcl_SetVar2Ex(interp, name_, element_, values_[1], TCL_GLOBAL_ONLY);
        }
        trace(interp);
    }

private:
    void trace(Tcl_Interp* interp) {
        const int ending = TCL_TRACE_UNSETS | (element_ != nullptr ? TCL_TRACE_ARRAY : 0);
        tcl9::Tcl_TraceVar2(interp, name_, nullptr,
                            TCL_GLOBAL_ONLY | TCL_TRACE_READS | TCL_TRACE_WRITES | ending, onAccess,
                            this);
    }

    static char* onAccess(void* data, Tcl_Interp* interp, const char*, const char* element,
                          int flags) {
        auto& self = *static_cast<TwoFaced*>(data);
        const bool isOtherElement = self.element_ != nullptr && element != nullptr &&
                                    std::strcmp(element, self.element_) != 0;
        if (!isOtherElement && !tcl9::Tcl_InterpDeleted(interp)) {
            self.serve(interp, flags);
        }
        return nullptr;
    }

    void serve(Tcl_Interp* interp, int flags) {
        if (isChanging_) {
            return;
        }
        host::Ref& value =
            values_[(isReaderOld ? *isReaderOld : isVariableUserOld(interp)) ? 1 : 0];
        isChanging_ = true;
        if ((flags & TCL_TRACE_WRITES) != 0) {
            value = host::Ref(tcl9::Tcl_GetVar2Ex(interp, name_, element_, TCL_GLOBAL_ONLY));
        } else if ((flags & TCL_TRACE_UNSETS) != 0) {
            value = {};
            if (element_ == nullptr) {
                trace(interp);
            }
        } else if (value) {
            tcl9::Tcl_SetVar2Ex(interp, name_, element_, value, TCL_GLOBAL_ONLY);
        } else if (tcl9::Tcl_GetVar2Ex(interp, name_, element_, TCL_GLOBAL_ONLY) != nullptr) {
            tcl9::Tcl_UnsetVar2(interp, name_, element_, TCL_GLOBAL_ONLY);
            if (element_ == nullptr) { // Its traces went with it.
                trace(interp);
            }
        }
        isChanging_ = false;
    }

    const char* name_;
    const char* element_;
    std::array<host::Ref, 2> values_; ///< For Tcl 9 code, and for old code.
    bool isChanging_ = false;
};

using TwoFacedVariables = std::array<TwoFaced, 4>;

} // namespace

void serveVariables(Tcl_Interp* interp) {
    tcl9::Tcl_AddInterpResolvers(interp, "tclshim", resolveRemovedCommand, resolveVariable,
                                 nullptr);

    serveAll<"tcl::info::patchlevel", tellVersion>(interp);
    serveAll<"tcl::info::tclversion", tellVersion>(interp);

    auto* variables = new TwoFacedVariables{{{"tcl_version", nullptr, TCL_VERSION},
                                             {"tcl_patchLevel", nullptr, TCL_PATCH_LEVEL},
                                             {"tcl_precision", nullptr, "0"},
                                             {"tcl_platform", "threaded", "1"}}};
    tcl9::Tcl_SetAssocData(
        interp, "tclshim::variables",
        [](void* data, Tcl_Interp*) { delete static_cast<TwoFacedVariables*>(data); }, variables);
    for (TwoFaced& variable : *variables) {
        variable.start(interp);
    }
}

} // namespace tclshim::dialect
