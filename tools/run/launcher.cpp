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
/// For an old program, the arguments with which tclsh starts another. Otherwise it is empty.
std::string restart;
bool readsInput;

/// What a tclsh that is not interactive does with no script. Once it has Tk, it handles events.
constexpr std::string_view inputLoop = R"(apply {{} {
    while {[gets stdin line] >= 0} {
        if {[info complete [append command $line\n]]} {
            if {[catch {uplevel #0 $command} message]} {
                puts stderr $message
            }
            set command ""
        }
        if {[package provide Tk] ne ""} {
            fileevent stdin readable {set ::tclshim::internal::hasInput 1}
            vwait ::tclshim::internal::hasInput
            fileevent stdin readable {}
        }
    }
    exit
}})";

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
    if (!restart.empty() &&
        host::invoke(shell, {"::tclshim::internal::oldProgram",
                             readsInput ? "" : host::text(script), restart}) == TCL_OK &&
        scriptEncoding.empty()) {
        scriptEncoding = host::text(host::result(shell));
    }
    const char* encoding = scriptEncoding.empty() ? nullptr : scriptEncoding.c_str();
    host::Tcl_SetStartupScript(script, encoding);
    const int code = readsInput ? host::evaluate(shell, inputLoop)
                                : common::Tcl_FSEvalFileEx(shell, script, encoding);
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

/// Takes the options of `run` from the local variables of run.tcl.
extern "C" [[gnu::visibility("default")]] int Launcher_Init(Tcl_Interp* interp) {
    using namespace tclshim;
    if (host::findHost(interp) != TCL_OK) {
        return TCL_ERROR;
    }
    const auto option = [interp](const char* name) {
        Tcl_Obj* value = common::Tcl_GetVar2Ex(interp, name, nullptr, 0);
        return std::string(value != nullptr ? host::text(value) : "");
    };
    tools::shell = interp;
    tools::scriptEncoding = option("encoding");
    tools::restart = host::isTcl9() && !option("dialect").empty() ? option("restart") : "";
    tools::readsInput = option("readsInput") == "1";
    host::Tcl_SetMainLoop(tools::runScript);
    return TCL_OK;
}
