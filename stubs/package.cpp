// The Tcl package: the only functions that libtclshim.so exports.

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "bridge/find_host.hpp"
#include "bridge/legacy_result.hpp"
#include "bridge/shadow_types.hpp"
#include "impl32/kernel_choice.hpp"
#include "impl32/string_command.hpp"
#include "stubs/loader/load.hpp"
#include "stubs/loader/locate.hpp"
#include "stubs/loader/new_interps.hpp"
#include "stubs/loader/prepare.hpp"
#include "stubs/log.hpp"
#include "stubs/scripts/scripts.hpp"
#include "stubs/tables.hpp"

#include <mutex>
#include <string>

namespace tclshim::stubs {
namespace {

/// ::tclshim::internal::abi FILE
int abiCommand(void*, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    if (objc != 2) {
        return host::failUsage(interp, {objv, 1}, "file");
    }
    try {
        const LibraryFile file(objv[1]);
        const auto abi = file.path().empty() ? binary::Abi::none : binary::identify(file.path());
        host::setResult(interp, host::newString(describe(abi)));
        return TCL_OK;
    } catch (const std::exception&) {
        return failLoading(interp, host::text(objv[1]));
    }
}

void createCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure) {
    tcl86::Tcl_CreateObjCommand(interp, name, procedure, nullptr, nullptr); // The same in Tcl 9.
}

/// Gives the reason if the shim cannot run.
std::string startProcess(Tcl_Interp* interp) {
    if (std::string problem = impl32::chooseKernel(); !problem.empty()) {
        return problem;
    }
    buildTables(isSwitchedOn("TCLSHIM_TRACE"));
    bridge::shadow_types::inUse = false; // New tables have no guards.
    try {
        findLoadCommands(interp);
    } catch (const std::runtime_error& fault) {
        return std::string("tclshim: cannot run in this Tcl: ") + fault.what();
    }
    if (host::isTcl9()) {
        serveInitialisedInterps();
    }
    log(std::string("version " TCLSHIM_VERSION ", host Tcl ") +
        tcl86::Tcl_PkgPresentEx(interp, "Tcl", nullptr, 0, nullptr) + ", string kernel " +
        impl32::kernelName());
    return {};
}

/// Whether the shim has found the Tcl that is now running. After Tcl_Finalize a program may close
/// that library and open another, while this one stays mapped.
std::atomic<bool> isStarted;

int start(Tcl_Interp* interp) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    if (isStarted) {
        return TCL_OK;
    }
    if (bridge::findHost(interp) != TCL_OK) {
        return TCL_ERROR;
    }
    if (const std::string problem = startProcess(interp); !problem.empty()) {
        return host::fail(interp, problem);
    }
    isStarted = true;
    host::Tcl_CreateExitHandler([](void*) { isStarted = false; }, nullptr);
    return TCL_OK;
}

int initialise(Tcl_Interp* interp) {
    if (start(interp) != TCL_OK) {
        return TCL_ERROR;
    }

    createCommand(interp, "::tclshim::string", impl32::stringCommand);
    if (host::isTcl9()) {
        hookLoadCommands(interp);
    }
    if (!host::Tcl_IsSafe(interp)) {
        createCommand(interp, "::tclshim::load", loadThroughShim);
        if (host::isTcl9()) {
            createCommand(interp, "::tclshim::internal::abi", abiCommand);
            serveSafeChildren(interp);
            if (installScripts(interp) != TCL_OK) {
                return TCL_ERROR;
            }
        }
    }
    // The same slot in Tcl 9.
    return tcl86::Tcl_PkgProvideEx(interp, "tclshim", TCLSHIM_VERSION, tableOf(abi::Table::utf32));
}

} // namespace

const void* Tclshim_Attach(Tcl_Interp* interp, const void* addressInBinary) {
    if (host::isTcl9()) {
        try {
            prepareRebuilt(addressInBinary);
        } catch (const std::exception&) {
            failLoading(interp, Image::fileAt(addressInBinary).value_or("").string());
            return nullptr;
        }
        bridge::legacy_result::reset(interp);
    }
    return tableOf(abi::Table::core);
}

} // namespace tclshim::stubs

extern "C" [[gnu::visibility("default")]] int Tclshim_Init(Tcl_Interp* interp) {
    return tclshim::stubs::initialise(interp);
}

/// A safe interpreter gets tclshim::string and the table, but no way to load anything.
extern "C" [[gnu::visibility("default")]] int Tclshim_SafeInit(Tcl_Interp* interp) {
    return tclshim::stubs::initialise(interp);
}
