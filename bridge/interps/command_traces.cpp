// Tcl_CreateTrace. Its callback is told the Tcl_CmdProc and the client data of each command, which
// only the bridge can give: Tcl 9's commands have no Tcl_CmdProc, and old ones are wrapped.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/surrogates_quirk.hpp"

namespace tclshim::bridge {
namespace {

struct StringTrace {
    Tcl_CmdTraceProc* procedure;
    void* data;
};

int callStringTrace(void* data, Tcl_Interp* interp, int level, const char* command,
                    Tcl_Command token, int objc, Tcl_Obj* const* objv) {
    const auto& trace = *static_cast<StringTrace*>(data);
    const auto* code = reinterpret_cast<void*>(trace.procedure);
    Tcl_CmdInfo info{};
    Tcl_GetCommandInfoFromToken(token, &info);
    Vector<const char*> argv(objc + 1UL);
    for (int i = 0; i < objc; ++i) {
        argv[i] = surrogates_quirk::appliedTo(host::text(objv[i]).data(), code);
    }
    trace.procedure(trace.data, interp, level,
                    const_cast<char*>(surrogates_quirk::appliedTo(command, code)), info.proc,
                    info.clientData, objc, argv.data());
    return TCL_OK;
}

} // namespace

Tcl_Trace Tcl_CreateTrace(Tcl_Interp* interp, int level, Tcl_CmdTraceProc* procedure, void* data) {
    auto* trace = new (host::allocate(sizeof(StringTrace))) StringTrace{procedure, data};
    return tcl9::Tcl_CreateObjTrace(interp, level, 0, callStringTrace, trace, host::release);
}

} // namespace tclshim::bridge
