// Tcl_InitStubs reads the stubs table from a field of the interpreter. tclshim sets that field to
// choose which table an extension gets.
#pragma once

#include "host/host.hpp"
#include "stubs/tables.hpp"

namespace tclshim::loader {

inline const abi::TableHeader*& tableIn(Tcl_Interp* interp) {
    return reinterpret_cast<abi::InterpHeader*>(interp)->stubTable;
}

/// Puts a table in that field for as long as this object lives. Tcl itself never reads the field.
class TableScope {
public:
    TableScope(Tcl_Interp* interp, const abi::TableHeader* table)
        : interp_(interp), previous_(std::exchange(tableIn(interp), table)) {
        host::Tcl_Preserve(interp_);
    }
    TableScope(const TableScope&) = delete;
    TableScope& operator=(const TableScope&) = delete;
    ~TableScope() {
        tableIn(interp_) = previous_;
        host::Tcl_Release(interp_);
    }

private:
    Tcl_Interp* interp_;
    const abi::TableHeader* previous_;
};

} // namespace tclshim::loader
