#include "dialect/scripts.hpp"

#include "dialect/old_forms.hpp"
#include "dialect/provenance.hpp"
#include "dialect/quirks.hpp"
#include "dialect/version.hpp"

namespace tclshim::dialect {

bool isInstalledIn(Tcl_Interp* interp) {
    return Provenance::of(interp) != nullptr;
}

void installScripts(Tcl_Interp* interp) {
    Provenance::install(interp);
    defineQuirks(interp);
}

void interceptForOldCode(Tcl_Interp* interp) {
    interceptVersionCommands(interp);
    allowOldForms(interp);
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

} // namespace tclshim::dialect
