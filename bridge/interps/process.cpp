// The functions that concern the whole process: its version, panics, exit and start-up scripts.
// Tcl 9 took several of them out of the stubs table, but its library still exports those.

#include "bridge/adapters.hpp"
#include "host/find_host.hpp"
#include "host/host.hpp"

#include <cstdio>

namespace tclshim::bridge {
namespace {

template <typename Result, typename Argument>
Result callExport(const char* name, Argument argument) {
    return reinterpret_cast<Result (*)(Argument)>(host::hostExport(name))(argument);
}

void setIfWanted(int* destination, int value) {
    if (destination != nullptr) {
        *destination = value;
    }
}

} // namespace

void Tcl_GetVersion(int* major, int* minor, int* patchLevel, int* releaseType) {
    // Extensions ask for the version in order to choose among slots and struct layouts. Those that
    // tclshim gives them are 8.6's, so the answer is 8.6 too.
    setIfWanted(major, TCL_MAJOR_VERSION);
    setIfWanted(minor, TCL_MINOR_VERSION);
    setIfWanted(patchLevel, TCL_RELEASE_SERIAL);
    setIfWanted(releaseType, TCL_RELEASE_LEVEL);
}

void Tcl_FindExecutable(const char* argv0) {
    callExport<const char*>("Tcl_FindExecutable", argv0);
}

void Tcl_SetPanicProc(Tcl_PanicProc* procedure) {
    callExport<const char*>("Tcl_SetPanicProc", procedure);
}

Tcl_ExitProc* Tcl_SetExitProc(Tcl_ExitProc* procedure) {
    return callExport<Tcl_ExitProc*>("Tcl_SetExitProc", procedure);
}

const char* TclSetPreInitScript(const char* script) {
    return callExport<const char*>("Tcl_SetPreInitScript", script);
}

void Tcl_PanicVA(const char* format, va_list arguments) {
    char message[4096];
    std::vsnprintf(message, sizeof message, format, arguments);
    host::Tcl_Panic("%s", message);
}

Tcl_Obj* TclGetStartupScriptPath() {
    return host::Tcl_GetStartupScript(nullptr);
}

void TclSetStartupScriptPath(Tcl_Obj* path) {
    host::Tcl_SetStartupScript(path, nullptr);
}

const char* TclGetStartupScriptFileName() {
    Tcl_Obj* path = TclGetStartupScriptPath();
    return path != nullptr ? host::text(path).data() : nullptr;
}

void TclSetStartupScriptFileName(const char* name) {
    TclSetStartupScriptPath(Tcl_NewStringObj(name, -1));
}

} // namespace tclshim::bridge
