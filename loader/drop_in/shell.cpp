#include "loader/drop_in/shell.hpp"

#include "bridge/closure.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "dialect/escaped_pairs.hpp"
#include "host/find_host.hpp"
#include "loader/adapters.hpp"

namespace tclshim::loader {
namespace {

/// Tcl 9 goes on to read the start-up script, or else the file that tcl_rcFileName names. It would
/// read the one strictly, and would not find the other below "~".
int initialiseShell(Tcl_AppInitProc* appInit, Tcl_Interp* interp) {
    const int code = appInit(interp);
    bridge::legacy_result::settle(interp);
    const char* encoding = nullptr;
    if (const host::Ref script(host::Tcl_GetStartupScript(&encoding)); script) {
        if (encoding == nullptr) {
            host::Tcl_SetStartupScript(script, dialect::encodingForOldFile(host::text(script)));
        }
    } else if (Tcl_Obj* file =
                   tcl9::Tcl_GetVar2Ex(interp, "tcl_rcFileName", nullptr, TCL_GLOBAL_ONLY);
               code == TCL_OK && file != nullptr && host::text(file).starts_with('~')) {
        bridge::Tcl_SourceRCFile(interp);
    }
    return code;
}

} // namespace

void Tcl_MainEx(int argc, char** argv, Tcl_AppInitProc* appInit, Tcl_Interp* interp) {
    using MainEx = void(tcl9::Tcl_Size, char**, Tcl_AppInitProc*, Tcl_Interp*);
    reinterpret_cast<MainEx*>(host::hostExport("Tcl_MainEx"))(
        argc, argv, bridge::around<initialiseShell>(appInit), interp);
}

void Tcl_Main(int argc, char** argv, Tcl_AppInitProc* appInit) {
    loader::Tcl_MainEx(argc, argv, appInit, loader::Tcl_CreateInterp());
}

} // namespace tclshim::loader
