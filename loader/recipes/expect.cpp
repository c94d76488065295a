// The code of Expect's recipe.

#include "bridge/adapters.hpp"
#include "host/host.hpp"
#include "loader/recipes/commands.hpp"
#include "loader/recipes/replacements.hpp"

#include <cstdio>

namespace tclshim::loader::expect {

/// Expect's `struct exp_cmd_data`. A row without a name ends a table.
struct CommandRow {
    const char* name;
    Tcl_ObjCmdProc* objProc;
    Tcl_CmdProc* proc;
    void* data;
    int flags;
};

namespace {

/// Asking whether the debugger is on, and turning it off, are left to Expect's own `debug`.
int debugCommand(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const auto& row = *static_cast<const CommandRow*>(data);
    int isOn = 1;
    if (objc == 1 ||
        (bridge::Tcl_GetBooleanFromObj(nullptr, objv[objc - 1], &isOn) == TCL_OK && isOn == 0)) {
        return row.objProc(row.data, interp, objc, objv);
    }
    return failDisabled(interp, "Expect", row.name);
}

} // namespace

void createCommands(Tcl_Interp* interp, const CommandRow* rows) {
    for (const CommandRow* row = rows; row->name != nullptr; ++row) {
        for (const std::string& name : namesForCommand(interp, row->name, "exp", row->flags)) {
            if (row->objProc == nullptr) {
                bridge::Tcl_CreateCommand(interp, name.c_str(), row->proc, row->data, nullptr);
            } else if (std::string_view(row->name) == "debug") {
                bridge::Tcl_CreateObjCommand(interp, name.c_str(), debugCommand,
                                             const_cast<CommandRow*>(row), nullptr);
            } else {
                bridge::Tcl_CreateObjCommand(interp, name.c_str(), row->objProc, row->data,
                                             nullptr);
            }
        }
    }
}

// Only C code gets here, as `expect -D 1` does, and it has no way to hear of an error. Running the
// script on, unwatched, is not what its user asked for.
void startDebugger(Tcl_Interp* interp, int) {
    failDisabled(interp, "Expect", "debug");
    std::fprintf(stderr, "%s\n", host::text(host::result(interp)).data());
    host::Tcl_Exit(1);
}

} // namespace tclshim::loader::expect
