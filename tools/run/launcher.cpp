// Runs the script of `tclshim run` exactly as tclsh runs its own.
//
// `source` would not do: it compiles the file and runs it below run.tcl, which shows in error
// traces, in `info frame` and in what a stray `break` does. But once run.tcl has ended, tclsh calls
// the main loop that an extension has set, with nothing on the stack. So this extension sets
// a main loop, and evaluates the script there.

#include "host/find_host.hpp"
#include "host/host.hpp"

#include <string>

namespace tclshim::tools {
namespace {

Tcl_Interp* shell;
std::string scriptEncoding;

void write(Tcl_Channel channel, Tcl_Obj* text) {
    if (host::isTcl9()) {
        tcl9::Tcl_WriteObj(channel, text);
    } else {
        tcl86::Tcl_WriteObj(channel, text);
    }
}

void printErrorTrace(int code) {
    const host::Ref options(host::Tcl_GetReturnOptions(shell, code));
    Tcl_Obj* trace = nullptr;
    common::Tcl_DictObjGet(nullptr, options, host::Ref(host::newString("-errorinfo")), &trace);
    Tcl_Channel errors = common::Tcl_GetStdChannel(TCL_STDERR);
    if (errors != nullptr) {
        if (trace != nullptr) {
            write(errors, trace);
        }
        write(errors, host::Ref(host::newString("\n")));
    }
}

void runScript() {
    Tcl_Obj* script = common::Tcl_GetVar2Ex(shell, "argv0", nullptr, TCL_GLOBAL_ONLY);
    const char* encoding = scriptEncoding.empty() ? nullptr : scriptEncoding.c_str();
    host::Tcl_SetStartupScript(script, encoding);
    const int code = common::Tcl_FSEvalFileEx(shell, script, encoding);
    if (code != TCL_OK) {
        printErrorTrace(code);
        // Call the command first, since the script may have wrapped it.
        host::invoke(shell, {"exit", "1"});
        host::Tcl_Exit(1);
    }
    // tclsh calls only one main loop, and this is it. If the script has loaded Tk, do what Tk's
    // loop would do, and handle events until the main window is destroyed.
    if (common::Tcl_PkgPresentEx(shell, "Tk", nullptr, 0, nullptr) != nullptr) {
        host::invoke(shell, {"::tkwait", "window", "."});
    }
}

} // namespace
} // namespace tclshim::tools

/// Takes the script's encoding from the caller's variable `encoding`.
extern "C" [[gnu::visibility("default")]] int Launcher_Init(Tcl_Interp* interp) {
    using namespace tclshim;
    if (host::findHost(interp) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Obj* encoding = common::Tcl_GetVar2Ex(interp, "encoding", nullptr, TCL_LEAVE_ERR_MSG);
    if (encoding == nullptr) {
        return TCL_ERROR;
    }
    tools::shell = interp;
    tools::scriptEncoding = host::text(encoding);
    host::Tcl_SetMainLoop(tools::runScript);
    return TCL_OK;
}
