// The start of a program that runs on the drop-in: the stand-in for libtcl8.6.so, when it is the
// program's only Tcl library. "The drop-in" in docs/architecture.md gives the course of it.

#include "bridge/adapters.hpp"
#include "bridge/io/poll_notifier.hpp"
#include "host/lifetime.hpp"
#include "loader/drop_in/adopt.hpp"
#include "loader/drop_in/open_tcl9.hpp"
#include "loader/linking/outside_tables.hpp"
#include "loader/linking/stand_ins.hpp"
#include "loader/new_interps.hpp"
#include "package/start.hpp"
#include "stubs/stand_in/interface.hpp"

#include <cstdio>
#include <mutex>

#include <unistd.h>

namespace tclshim::package {
namespace {

bool holdsTcl9Scripts(Tcl_Interp* interp) {
    std::error_code ignored;
    const std::filesystem::path folder = host::text(host::result(interp));
    return folder.string().starts_with("//zipfs:") || exists(folder / "init.tcl", ignored);
}

/// TCL_LIBRARY is of no use here, because a program for 8.6 may point it at 8.6's scripts.
std::string findScriptLibrary(Tcl_Interp* interp) {
    if (const char* chosen = secure_getenv("TCLSHIM_TCL_LIBRARY");
        chosen != nullptr && *chosen != '\0') {
        return chosen;
    }
    for (const char* query :
         {"::tcl::pkgconfig get scriptdir,runtime", "::tcl::zipfs::tcl_library_init"}) {
        if (host::evaluate(interp, query) == TCL_OK && holdsTcl9Scripts(interp)) {
            return std::string(host::text(host::result(interp)));
        }
    }
    throw std::runtime_error("its script library is missing. Name that in TCLSHIM_TCL_LIBRARY");
}

/// tclshim verifies its host in an interpreter, which is made here and deleted again. The thread is
/// then finalised, so that the program finds Tcl unstarted and can still choose a notifier.
void startTcl9(const char* dropIn) {
    host::isDropIn = true;
    const loader::MappedImage library = loader::openTcl9();
    const auto call = [&library]<typename Function>(const char* name, Function, auto... arguments) {
        void* function = library.symbol(name);
        if (function == nullptr) {
            throw std::runtime_error(std::string(library.path()) + " does not export " + name);
        }
        return reinterpret_cast<typename Function::Pointer>(function)(arguments...);
    };
    const Tcl_NotifierProcs notifier = bridge::withPollNotifier({});
    call("Tcl_SetNotifier", tcl9::Tcl_SetNotifier, &notifier);
    Tcl_Interp* interp = call("Tcl_CreateInterp", tcl9::Tcl_CreateInterp);
    if (beginLife(interp) != TCL_OK) {
        Tcl_Obj* message = call("Tcl_GetObjResult", tcl9::Tcl_GetObjResult, interp);
        throw std::runtime_error(
            call("Tcl_GetStringFromObj", tcl9::Tcl_GetStringFromObj, message, nullptr));
    }
    const std::string scripts = findScriptLibrary(interp);
    loader::serveProgram(initialise, scripts);
    // Tcl_FindExecutable needs the locale's encoding before Tcl_Init has said where those are.
    tcl9::Tcl_SetEncodingSearchPath(
        host::Ref(host::newList({{host::newString(scripts + "/encoding")}})));
    // That is 8.6's system encoding until a program calls Tcl_FindExecutable.
    bridge::Tcl_SetSystemEncoding(nullptr, "iso8859-1");
    tcl9::Tcl_DeleteInterp(interp);
    tcl9::Tcl_FinalizeThread();
    loader::StandIns::openAround(loader::MappedImage(dropIn, RTLD_LAZY | RTLD_NOLOAD));
}

/// No function of Tcl 8.6's can report that Tcl itself is missing. Exit handlers do not run, since
/// they may call Tcl.
[[noreturn]] void stopProgram(const char* context, const char* reason) {
    std::fprintf(stderr, "tclshim: %s%s\n", context, reason);
    std::fflush(nullptr);
    _exit(stubs::dropInFailure);
}

} // namespace
} // namespace tclshim::package

extern "C" [[gnu::visibility("default")]] tclshim::abi::Function
Tclshim_EnterDropIn(std::size_t entry, const char* dropIn) {
    using namespace tclshim;
    static std::once_flag once;
    std::call_once(once, [dropIn] {
        try {
            package::startTcl9(dropIn);
        } catch (const std::exception& fault) {
            package::stopProgram("cannot start Tcl 9: ", fault.what());
        }
    });
    if (entry == stubs::onlyStart) {
        return nullptr;
    }
    try {
        loader::adoptNewBinaries();
    } catch (const std::exception& fault) {
        package::stopProgram("", fault.what());
    }
    return loader::functionOfEntry(entry);
}
