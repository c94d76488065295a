#include "stubs/scripts/scripts.hpp"

#include "stubs/scripts/chooser.hpp"
#include "stubs/scripts/hook.hpp"
#include "stubs/scripts/provenance.hpp"

#include <optional>

namespace tclshim::stubs {
namespace {

using scripts::Provenance;
using scripts::Scope;

/// These commands read a variable whose value goes by the scope, so this gives them the caller's.
int tellVersion(void* original, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    std::optional<Scope> scope;
    if (auto provenance = Provenance::of(interp); provenance && provenance->hasSeenOldCode()) {
        const bool isOld = provenance->isCallerOld();
        scope.emplace(std::move(provenance), Scope::Traits{.isOld = isOld});
    }
    return reinterpret_cast<Tcl_ObjCmdProc*>(original)(nullptr, interp, count, words);
}

/// Changes the command in place: replacing one that has a compiler would discard all byte code.
void hookVersion(Tcl_Interp* interp, const char* name) {
    tcl9::Tcl_CmdInfo info{};
    if (tcl9::Tcl_GetCommandInfo(interp, name, &info) && info.objClientData == nullptr) {
        info.objClientData = reinterpret_cast<void*>(std::exchange(info.objProc, tellVersion));
        tcl9::Tcl_SetCommandInfo(interp, name, &info);
    }
}

} // namespace

int installScripts(Tcl_Interp* interp) {
    if (Provenance::of(interp) != nullptr) {
        return TCL_OK;
    }
    Provenance::install(interp);
    scripts::hookPackage(interp);
    scripts::hookSource(interp);
    hookVersion(interp, "::tcl::info::tclversion");
    hookVersion(interp, "::tcl::info::patchlevel");
    const int code = scripts::defineQuirks(interp);
    if (code == TCL_OK) {
        tcl9::Tcl_ResetResult(interp);
    }
    return code;
}

OldScriptScope::OldScriptScope(Tcl_Interp* interp) {
    if (auto provenance = Provenance::of(interp)) {
        const Scope* outer = provenance->innermost();
        Scope::Traits traits{.isOld = true};
        if (outer != nullptr && outer->traits().isOld) {
            traits.home = outer->traits().home;
        }
        scope_ = std::make_unique<Scope>(std::move(provenance), std::move(traits));
    }
}

OldScriptScope::~OldScriptScope() = default;

} // namespace tclshim::stubs
