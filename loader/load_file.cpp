// Tcl_LoadFile and Tcl_FSLoadFile, with which an old extension loads a library itself. That library
// is a plug-in, as if it had been opened with dlopen.

#include "bridge/io/files.hpp"
#include "dialect/quirks.hpp"
#include "host/host.hpp"
#include "loader/adapters.hpp"
#include "loader/linking/plug_ins.hpp"
#include "loader/locate.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

template <typename Load>
int loadPrepared(Tcl_Interp* interp, Tcl_Obj* name, int flags, Load load) {
    name = host::isTcl9() ? bridge::expanded(name) : name;
    try {
        const LibraryFile file(name);
        if (isTcl8Library(file.path().empty() ? host::text(name) : file.path())) {
            return load(host::Ref(host::newString(standInForTcl8().soname())));
        }
        if (file.path().empty()) {
            return load(name);
        }
        const std::optional<MappedImage> plugIn =
            preparePlugIn(file.path(), (flags & TCL_LOAD_LAZY) != 0 ? RTLD_LAZY : RTLD_NOW,
                          dialect::isTrusted(interp, host::text(name)));
        return load(
            host::Ref(plugIn && file.isCopy() ? host::newString(file.path().string()) : name));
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
