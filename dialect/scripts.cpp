#include "dialect/scripts.hpp"

#include "dialect/old_program.hpp"
#include "dialect/package_command.hpp"
#include "dialect/provenance/provenance.hpp"
#include "dialect/provenance/running_code.hpp"
#include "dialect/quirks.hpp"

namespace tclshim::dialect {

bool isInstalledIn(Tcl_Interp* interp) {
    return Provenance::of(interp) != nullptr;
}

void installScripts(Tcl_Interp* interp) {
    Provenance::install(interp);
    defineQuirks(interp);
    if (isProgramOld()) {
        Provenance::of(interp)->makeAllOld();
    }
}

void makeAllOld(Tcl_Interp* interp) {
    if (!isInstalledIn(interp)) { // It is a safe one.
        Provenance::install(interp);
        (*packageInterceptor)(interp);
    }
    Provenance::of(interp)->makeAllOld();
}

int dialectCommand(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    if (count > 2) {
        return host::failUsage(interp, {words, 1}, "?8.6?");
    }
    if (count == 2 && host::text(words[1]) != "8.6") {
        return host::fail(interp,
                          "bad dialect \"" + std::string(host::text(words[1])) + "\": must be 8.6",
                          {"TCLSHIM", "DIALECT"});
    }
    if (count == 2 && host::isTcl9()) {
        makeAllOld(interp);
    }
    const bool isOld = count == 2 || !host::isTcl9() || isCallerOld(interp);
    host::setResult(interp, host::newString(isOld ? "8.6" : "9"));
    return TCL_OK;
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
