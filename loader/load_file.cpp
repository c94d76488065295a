// Tcl_LoadFile and Tcl_FSLoadFile, with which an old extension loads a library itself. That library
// may use Tcl too, so it is prepared as for `load`.

#include "dialect/quirks.hpp"
#include "host/host.hpp"
#include "loader/adapters.hpp"
#include "loader/locate.hpp"
#include "loader/prepare.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

template <typename Load>
int loadPrepared(Tcl_Interp* interp, Tcl_Obj* name, int flags, Load load) {
    try {
        const LibraryFile file(name);
        if (file.path().empty() || analysis::identify(file.path()) != analysis::Abi::tcl8) {
            return load(name);
        }
        const Prepared prepared =
            prepare(file.path(), (flags & TCL_LOAD_LAZY) != 0 ? RTLD_LAZY : RTLD_NOW,
                    dialect::isTrusted(interp, host::text(name)));
        return load(host::Ref(file.isCopy() ? host::newString(file.path().string()) : name));
    } catch (const std::exception&) {
        return failLoading(interp, host::text(name));
    }
}

} // namespace

int Tcl_LoadFile(Tcl_Interp* interp, Tcl_Obj* name, const char* const* symbols, int flags,
                 void* addresses, Tcl_LoadHandle* handle) {
    return loadPrepared(interp, name, flags, [&](Tcl_Obj* file) {
        return common::Tcl_LoadFile(interp, file, symbols, flags, addresses, handle);
    });
}

int Tcl_FSLoadFile(Tcl_Interp* interp, Tcl_Obj* name, const char* first, const char* second,
                   Tcl_PackageInitProc** firstAddress, Tcl_PackageInitProc** secondAddress,
                   Tcl_LoadHandle* handle, Tcl_FSUnloadFileProc** unload) {
    return loadPrepared(interp, name, 0, [&](Tcl_Obj* file) {
        return common::Tcl_FSLoadFile(interp, file, first, second, firstAddress, secondAddress,
                                      handle, unload);
    });
}

} // namespace tclshim::loader
