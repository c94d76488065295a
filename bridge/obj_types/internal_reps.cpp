// Tcl 8.7's functions that read and write a typePtr, which must agree with the guards that the
// loader has put where the caller does so itself.

#include "bridge/adapters.hpp"
#include "bridge/obj_types/shadows.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {

Tcl_ObjInternalRep* Tcl_FetchInternalRep(Tcl_Obj* value, const Tcl_ObjType* type) {
    const bool hasType = shadows::realOf(value->typePtr) == shadows::realOf(type);
    return tcl9::Tcl_FetchInternalRep(value, hasType ? value->typePtr : type);
}

void Tcl_StoreInternalRep(Tcl_Obj* value, const Tcl_ObjType* type,
                          const Tcl_ObjInternalRep* contents) {
    tcl9::Tcl_StoreInternalRep(
        value, shadows::pointsIntoOldLibrary(type) ? shadows::forTcl9(type) : type, contents);
}

} // namespace tclshim::bridge
