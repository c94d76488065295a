// The Tcl package: its start in a process and in an interpreter.

#include "dialect/old_program.hpp"
#include "dialect/scripts.hpp"
#include "host/built_ins.hpp"
#include "host/lifetime.hpp"
#include "host/log.hpp"
#include "impl32/kernel_choice.hpp"
#include "impl32/string_command.hpp"
#include "loader/load.hpp"
#include "loader/locate.hpp"
#include "loader/new_interps.hpp"
#include "loader/refusal.hpp"
#include "loader/slots.hpp"
#include "package/package_hook.hpp"
#include "package/requests.hpp"
#include "package/start.hpp"
#include "stubs/tables.hpp"

#include <string>

namespace tclshim::package {
namespace {

/// ::tclshim::internal::abi FILE: the name of the ABI that a binary was built for.
int abiCommand(void*, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    if (objc != 2) {
        return host::failUsage(interp, {objv, 1}, "file");
    }
    try {
        const loader::LibraryFile file(objv[1]);
        const auto abi =
            file.path().empty() ? analysis::Abi::none : analysis::identify(file.path());
        host::setResult(interp, host::newString(analysis::nameOf(abi)));
        return TCL_OK;
    } catch (const std::exception&) {
        return loader::failLoading(interp, host::text(objv[1]));
    }
}

void createCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure) {
    common::Tcl_CreateObjCommand(interp, name, procedure, nullptr, nullptr);
}

/// The work that is done once in each life of the host.
int start(Tcl_Interp* interp) {
    if (std::string problem = impl32::chooseKernel(); !problem.empty()) {
        return host::fail(interp, problem);
    }
    stubs::buildTables(loader::adapters(), host::isSwitchedOn("TCLSHIM_TRACE"));
    try {
        loader::findLoadCommands(interp);
        if (host::isTcl9()) {
            host::findBuiltIns(interp);
            *dialect::packageHandler = packageCommand;
            *dialect::packageInterceptor = hookPackage;
        }
    } catch (const std::runtime_error& fault) {
        return host::fail(interp, std::string("tclshim: cannot run in this Tcl: ") + fault.what());
    }
    if (host::isTcl9()) {
        loader::serveInitialisedInterps();
    }
    host::log(std::string("version " TCLSHIM_VERSION ", host Tcl ") +
              common::Tcl_PkgPresentEx(interp, "Tcl", nullptr, 0, nullptr) + ", string kernel " +
              impl32::kernelName());
    return TCL_OK;
}

void serveOldPackages(Tcl_Interp* interp) {
    if (!dialect::isInstalledIn(interp)) {
        dialect::installScripts(interp);
        Requests::install(interp);
        hookPackage(interp);
    }
}

} // namespace

int beginLife(Tcl_Interp* interp) {
    return host::Process::beginLife(interp, start);
}

int initialise(Tcl_Interp* interp) {
    if (beginLife(interp) != TCL_OK) {
        return TCL_ERROR;
    }

    createCommand(interp, "::tclshim::string", impl32::stringCommand);
    if (host::isTcl9()) {
        loader::hookLoadCommands(interp);
    }
    if (!host::Tcl_IsSafe(interp)) {
        createCommand(interp, "::tclshim::load", loader::loadThroughShim);
        createCommand(interp, "::tclshim::dialect", dialect::dialectCommand);
        if (host::isTcl9()) {
            createCommand(interp, "::tclshim::internal::abi", abiCommand);
            createCommand(interp, "::tclshim::internal::oldProgram", dialect::programCommand);
            loader::serveSafeChildren(interp);
            serveOldPackages(interp);
        }
    }

    return common::Tcl_PkgProvideEx(interp, "tclshim", TCLSHIM_VERSION,
                                    stubs::tableOf(abi::Table::utf32));
}

} // namespace tclshim::package

extern "C" [[gnu::visibility("default")]] int Tclshim_Init(Tcl_Interp* interp) {
    return tclshim::package::initialise(interp);
}

/// A safe interpreter gets tclshim::string and the table, but no way to load anything.
extern "C" [[gnu::visibility("default")]] int Tclshim_SafeInit(Tcl_Interp* interp) {
    return tclshim::package::initialise(interp);
}
