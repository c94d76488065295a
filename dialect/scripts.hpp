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

/// On Tcl 9, treats all of an interpreter's code as old, except Tcl's own library and the packages
/// that are for Tcl 9. The interpreter may be safe.
void makeAllOld(Tcl_Interp* interp);

/// `tclshim::dialect ?8.6?`, on either host.
int dialectCommand(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept;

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
