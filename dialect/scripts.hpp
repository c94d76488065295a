// Lets the package indexes and companion scripts of old extensions run in Tcl 9.
#pragma once

#include "host/host.hpp"

#include <memory>

namespace tclshim::dialect {

class Scope;

/// Sets up a Tcl 9 interpreter that is not safe, so that an old package's scripts get 8.6's
/// behaviour where tclshim supplies it. Call it only once for each interpreter.
void installScripts(Tcl_Interp* interp);
bool isInstalledIn(Tcl_Interp* interp);

/// Intercepts the commands that answer old code as 8.6 would. Provenance calls it just before the
/// interpreter's first old code runs, so a program that has none keeps Tcl's own procedures.
void interceptForOldCode(Tcl_Interp* interp);

/// While an object of this class lives, the scripts that `interp` evaluates count as an old
/// extension's own, and so may require Tcl 8.x. It leaves the interpreter's result and error state
/// alone, and does nothing where installScripts has not run.
class OldScriptScope {
public:
    explicit OldScriptScope(Tcl_Interp* interp);
    ~OldScriptScope();
    OldScriptScope(const OldScriptScope&) = delete;
    OldScriptScope& operator=(const OldScriptScope&) = delete;

private:
    std::unique_ptr<Scope> scope_;
};

} // namespace tclshim::dialect
