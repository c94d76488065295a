// Reading a list on either host.
#pragma once

#include "host/host.hpp"

namespace tclshim::host {

/// The elements of a list. The span is empty if the Tcl_Obj is null or is not a list.
inline std::span<Tcl_Obj* const> elementsOf(Tcl_Obj* list) {
    const auto read = [list](auto getElements, auto count) -> std::span<Tcl_Obj* const> {
        Tcl_Obj** elements = nullptr;
        if (list == nullptr || getElements(nullptr, list, &count, &elements) != TCL_OK) {
            return {};
        }
        return {elements, static_cast<std::size_t>(count)};
    };
    return host::isTcl9() ? read(tcl9::Tcl_ListObjGetElements, tcl9::Tcl_Size{})
                          : read(tcl86::Tcl_ListObjGetElements, 0);
}

} // namespace tclshim::host
