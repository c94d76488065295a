#include "stubs/scripts/scripts.hpp"

namespace tclshim::stubs {

int installScripts(Tcl_Interp*) {
    return TCL_OK;
}

OldScriptScope::OldScriptScope(Tcl_Interp* interp) : interp_(interp) {
    host::Tcl_Preserve(interp_);
}

OldScriptScope::~OldScriptScope() {
    host::Tcl_Release(interp_);
}

} // namespace tclshim::stubs
