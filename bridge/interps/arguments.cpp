// The functions that look a command's arguments up in a table: Tcl_GetIndexFromObj and
// Tcl_ParseArgsObjv.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/patch_level.hpp"

namespace tclshim::bridge {
namespace {

tcl9::Tcl_Size callGeneralHandler(void* option, Tcl_Interp* interp, tcl9::Tcl_Size objc,
                                  Tcl_Obj* const* objv, void* destination) {
    const auto& info = *static_cast<const Tcl_ArgvInfo*>(option);
    const int count = reinterpret_cast<Tcl_ArgvGenFuncProc*>(info.srcPtr)(
        info.clientData, interp, static_cast<int>(objc), objv, destination);
    return count < 0 || argumentHandlerCountsTaken ? count : objc - count;
}

} // namespace

int Tcl_GetIndexFromObjStruct(Tcl_Interp* interp, Tcl_Obj* value, const void* table, int stride,
                              const char* what, int flags, int* index) {
    // Pass on only TCL_EXACT. 8.6 ignores the other bits, and Tcl 9 reads the size of *index from
    // some of them.
    return tcl9::Tcl_GetIndexFromObjStruct(interp, value, table, stride, what, flags & TCL_EXACT,
                                           index);
}

int Tcl_GetIndexFromObj(Tcl_Interp* interp, Tcl_Obj* value, const char* const* table,
                        const char* what, int flags, int* index) {
    return Tcl_GetIndexFromObjStruct(interp, value, table, sizeof *table, what, flags, index);
}

int Tcl_ParseArgsObjv(Tcl_Interp* interp, const Tcl_ArgvInfo* options, int* objc,
                      Tcl_Obj* const* objv, Tcl_Obj*** rest) {
    Vector<tcl9::Tcl_ArgvInfo> table;
    do {
        table.push_back({*options});
        if (options->type == TCL_ARGV_GENFUNC) {
            table.back().srcPtr = reinterpret_cast<void*>(callGeneralHandler);
            table.back().clientData = const_cast<Tcl_ArgvInfo*>(options);
        }
    } while (options++->type != TCL_ARGV_END);

    tcl9::Tcl_Size count = *objc;
    const int code = tcl9::Tcl_ParseArgsObjv(interp, table.data(), &count, objv, rest);
    *objc = static_cast<int>(count);
    return code;
}

} // namespace tclshim::bridge
