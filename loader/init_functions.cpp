#include "loader/init_functions.hpp"

#include "bridge/closure.hpp"
#include "bridge/interps/legacy_result.hpp"

#include <system_error>

namespace tclshim::loader {
namespace {

int runInitFunction(Tcl_PackageInitProc* init, Tcl_Interp* interp) {
    const int code = init(interp);
    bridge::legacy_result::settle(interp);
    return code;
}

} // namespace

Tcl_PackageInitProc* keepingMessage(Tcl_PackageInitProc* init) {
    return bridge::around<runInitFunction>(init);
}

void wrapInitFunctions(const MappedImage& image, const std::string& prefix) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    for (const std::string& name : {prefix + "_Init", prefix + "_SafeInit"}) {
        auto* init = reinterpret_cast<Tcl_PackageInitProc*>(image.symbol(name.c_str()));
        const auto address = reinterpret_cast<std::uintptr_t>(init);
        if (const auto [start, end] = image.extent(); address < start || address >= end) {
            continue; // There is none, or it has its wrapper already.
        }
        try {
            image.redefine(name, reinterpret_cast<std::uintptr_t>(keepingMessage(init)));
        } catch (const std::system_error&) {
            return; // The library works without it, so a read-only system is no cause to refuse.
        }
    }
}

} // namespace tclshim::loader
