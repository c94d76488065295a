// Lists.

#include "abi/adapters.hpp"
#include "abi/host.hpp"

namespace tclshim::bridge {

int Tcl_ListObjIndex(Tcl_Interp* interp, Tcl_Obj* list, int index, Tcl_Obj** element) {
    if (list->typePtr == host::state.listType) [[likely]] {
        return tcl9::Tcl_ListObjIndex(interp, list, index, element);
    }
    const int code = tcl9::Tcl_ListObjIndex(interp, list, index, element);
    if (code != TCL_OK || *element == nullptr || (*element)->refCount > 0) {
        return code;
    }
    // A computed list, as from lseq, made this value for us. The caller expects the list to own it.
    host::TclFreeObj(std::exchange(*element, nullptr));
    tcl9::Tcl_Size count = 0;
    Tcl_Obj** elements = nullptr;
    if (tcl9::Tcl_ListObjGetElements(interp, list, &count, &elements) != TCL_OK) {
        return TCL_ERROR;
    }
    *element = index < count ? elements[index] : nullptr;
    return TCL_OK;
}

int TclFindElement(Tcl_Interp* interp, const char* list, int length, const char** element,
                   const char** next, int* size, int* isLiteral) {
    tcl9::Tcl_Size wideSize = 0;
    const int code =
        tcl9::TclFindElement(interp, list, length, element, next, &wideSize, isLiteral);
    if (code == TCL_OK && size != nullptr) {
        *size = static_cast<int>(wideSize);
    }
    return code;
}

} // namespace tclshim::bridge
