// Creating a TclOO object from an old extension.

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {

Tcl_Object Tcl_NewObjectInstance(Tcl_Interp* interp, Tcl_Class type, const char* name,
                                 const char* scope, int objc, Tcl_Obj* const* objv, int skipped) {
    // Any negative count means "no constructor" to 8.6, and only -1 to Tcl 9.
    return tcl9::Tcl_NewObjectInstance(interp, type, Joined(name), Joined(scope),
                                       std::max(objc, -1), objv, skipped);
}

} // namespace tclshim::bridge
