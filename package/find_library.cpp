#include "package/find_library.hpp"

#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "dialect/quirks.hpp"
#include "host/built_ins.hpp"
#include "host/log.hpp"

#include <cstdlib>

namespace tclshim::package {
namespace {

/// Sets the variable in which tcl_findLibrary looks first. The arguments of that procedure are a
/// name, a version, a patch level, a script's file, an environment variable and that variable.
int beforeCommand(void*, Tcl_Interp* interp, tcl9::Tcl_Size, const char*, Tcl_Command,
                  tcl9::Tcl_Size count, Tcl_Obj* const* words) noexcept {
    if (count != 7 || !host::text(words[0]).ends_with("tcl_findLibrary")) {
        return TCL_OK;
    }
    const dialect::Scope* scope = dialect::Provenance::of(interp)->innermost();
    const char* variable = host::text(words[6]).data();
    if (scope == nullptr || !scope->traits().isOld ||
        host::peekVariable(interp, variable) != nullptr ||
        std::getenv(host::text(words[5]).data()) != nullptr) {
        return TCL_OK;
    }
    const std::string name(host::text(words[1]));
    for (const dialect::Quirk& quirk : dialect::quirksOfKind(interp, "folder")) {
        const std::string folder = quirk.subject + '/' + name + std::string(host::text(words[2]));
        if (dialect::exists(folder + '/' + std::string(host::text(words[4])))) {
            host::log(name + ": quirk: " + std::string(host::text(quirk.row)));
            tcl9::Tcl_SetVar2Ex(interp, variable, nullptr, host::newString(folder),
                                TCL_GLOBAL_ONLY);
            break;
        }
    }
    return TCL_OK;
}

} // namespace

// A trace of the interpreter leaves the procedure as it is, and needs no auto-loading in advance.
void helpFindLibrary(Tcl_Interp* interp) {
    const auto end = [](void** data, Tcl_Interp* in, int code) {
        tcl9::Tcl_DeleteTrace(in, static_cast<Tcl_Trace>(data[0]));
        return code;
    };
    Tcl_Trace trace = tcl9::Tcl_CreateObjTrace2(interp, 0, TCL_ALLOW_INLINE_COMPILATION,
                                                beforeCommand, nullptr, nullptr);
    tcl9::Tcl_NRAddCallback(interp, end, trace, nullptr, nullptr, nullptr);
}

} // namespace tclshim::package
