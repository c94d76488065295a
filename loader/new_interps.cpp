#include "loader/new_interps.hpp"

#include "bridge/interps/evaluation.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/text.hpp"
#include "dialect/provenance/running_code.hpp"
#include "dialect/scripts.hpp"
#include "host/built_ins.hpp"
#include "host/lifetime.hpp"
#include "loader/adapters.hpp"
#include "loader/load.hpp"
#include "loader/table_scope.hpp"

#include <forward_list>
#include <string>

namespace tclshim::loader {
namespace {

// Tcl 9.1 calls this at the end of each Tcl_Init. The `load` fails if the program called
// Tclshim_Init itself. That is ignored, since such a program chooses which interpreters get
// tclshim.
int loadAfterInit(Tcl_Interp* interp, void*) {
    Tcl_InterpState state = tcl9::Tcl_SaveInterpState(interp, TCL_OK);
    host::invoke(interp, {"::load", "", "Tclshim"});
    return tcl9::Tcl_RestoreInterpState(interp, state);
}

// Tcl 9.0 can only run a script at the start of Tcl_Init. The package needs what init.tcl defines,
// so this script waits until that file has been sourced. It uses a trace rather than
// host::intercept because it runs in an interpreter that no C code of tclshim's has seen yet.
constexpr std::string_view afterInit = R"(
apply {{} {
    set hook {apply {{command args} {
        if {[file tail [lindex $command end]] eq "init.tcl"} {
            trace remove execution ::source leave [lrange [info level 0] 0 1]
            catch {load {} Tclshim}
        }
    }}}
    trace add execution ::source leave [list {*}$hook]
}}
)";

int afterCreate(void** isByOldCode, Tcl_Interp* interp, int code) {
    if (code == TCL_OK) {
        const host::Ref path(host::result(interp));
        Tcl_Interp* child = tcl9::Tcl_GetChild(interp, host::text(path).data());
        if (child != nullptr && host::Tcl_IsSafe(child)) {
            hookLoadCommands(child);
        }
        if (child != nullptr && *isByOldCode != nullptr) {
            serveSafeChildren(child);
            dialect::makeAllOld(child);
        }
        if (child != nullptr && host::isDropIn) { // The program may start a static package there.
            tableIn(child) = stubs::tableOf(abi::Table::core);
        }
    }
    return code;
}

int interpCommand(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (words.size() > 1 && host::text(words[1]).starts_with("cr")) {
        tcl9::Tcl_NRAddCallback(interp, afterCreate,
                                dialect::isUserOfLibraryOld(interp) ? interp : nullptr, nullptr,
                                nullptr, nullptr);
    }
    return original(interp, words);
}

void addPreInitScript(std::string_view addition) {
    // Tcl keeps the pointer, and may read it while it exits. So no script is ever freed.
    static host::PerProcess<std::forward_list<std::string>> scripts;
    const char* earlier = bridge::TclSetPreInitScript(nullptr);
    std::string& script = scripts->emplace_front(earlier != nullptr ? earlier : "");
    if (script.find(addition) == std::string::npos) {
        script += addition;
    }
    bridge::TclSetPreInitScript(script.c_str());
}

/// On the drop-in, these last as long as the process, like the Tcl 9 library that they belong to.
struct DropInProgram {
    Tcl_PackageInitProc* initialise = nullptr;
    std::string scriptLibrary;
};
host::PerProcess<DropInProgram> dropInProgram;

void setScriptLibrary(Tcl_Interp* interp) {
    tcl9::Tcl_DString folder;
    tcl9::Tcl_ExternalToUtfDString(nullptr, dropInProgram->scriptLibrary.c_str(), -1, &folder);
    tcl9::Tcl_SetVar2Ex(interp, "tcl_library", nullptr, tcl9::Tcl_DStringToObj(&folder),
                        TCL_GLOBAL_ONLY);
}

/// A program need never call Tcl_Init, so its interpreters are old from the start. The dialect
/// learns from tcl_library which scripts are Tcl's own.
void initialiseForProgram(Tcl_Interp* interp) {
    setScriptLibrary(interp);
    if (dropInProgram->initialise(interp) != TCL_OK) {
        host::panic("%s", host::text(host::result(interp)).data());
    }
    tcl9::Tcl_UnsetVar2(interp, "tcl_library", nullptr, TCL_GLOBAL_ONLY);
    tcl9::Tcl_ResetResult(interp);
}

/// An extension calls its own init function on the interpreters that it creates, with no `load` to
/// put tclshim's table there first. So those interpreters have that table for good.
Tcl_Interp* madeByExtension(Tcl_Interp* interp) {
    if (interp != nullptr) {
        tableIn(interp) = stubs::tableOf(abi::Table::core);
        if (host::isTcl9()) {
            hookLoadCommands(interp);
            bridge::legacy_result::reset(interp);
        }
    }
    return interp;
}

} // namespace

void serveInitialisedInterps() {
    if (host::state.version >= abi::Version::tcl91) {
        tcl91::Tcl_RegisterPostInitProc(loadAfterInit, nullptr);
    } else {
        addPreInitScript(afterInit);
    }
    if (dropInProgram->initialise != nullptr) {
        tcl9::TclStaticLibrary(nullptr, "Tclshim", dropInProgram->initialise,
                               dropInProgram->initialise);
        const host::Ref command(
            host::newList({{host::newString("set"), host::newString("::tcl_library"),
                            host::newString(dropInProgram->scriptLibrary)}}));
        addPreInitScript('\n' + std::string(host::text(command)) + '\n');
    }
}

void serveProgram(Tcl_PackageInitProc* initialise, std::string scriptLibrary) {
    *dropInProgram = {initialise, std::move(scriptLibrary)};
    serveInitialisedInterps();
}

void serveSafeChildren(Tcl_Interp* interp) {
    host::intercept<interpCommand, host::builtIn::interp>(interp);
}

Tcl_Interp* Tcl_CreateInterp() {
    Tcl_Interp* interp = common::Tcl_CreateInterp();
    if (host::isDropIn) {
        initialiseForProgram(interp);
    }
    return madeByExtension(interp);
}

// A program may have pointed tcl_library at 8.6's scripts, which Tcl 9 cannot run.
int Tcl_Init(Tcl_Interp* interp) {
    if (host::isDropIn) {
        setScriptLibrary(interp);
    }
    return bridge::initialiseInterp(interp);
}

Tcl_Interp* Tcl_CreateSlave(Tcl_Interp* parent, const char* path, int isSafe) {
    const bridge::Joined joined(bridge::Joined::OnlyOnTcl9{}, path);
    Tcl_Interp* child = common::Tcl_CreateSlave(parent, joined, isSafe);
    if (child != nullptr && host::isDropIn) {
        dialect::makeAllOld(child);
    }
    return madeByExtension(child);
}

} // namespace tclshim::loader
