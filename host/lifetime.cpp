#include "host/lifetime.hpp"

#include "host/find_host.hpp"

#include <mutex>

namespace tclshim::host {

int Process::beginLife(Tcl_Interp* interp, int (*start)(Tcl_Interp*)) {
    static std::mutex mutex;
    static std::atomic<bool> isAlive;
    const std::scoped_lock lock(mutex);
    if (isAlive) {
        return TCL_OK;
    }
    ++life_;
    for (const Part* part = parts_; part != nullptr; part = part->next) {
        part->renew(part->value);
    }
    if (findHost(interp) != TCL_OK || start(interp) != TCL_OK) {
        return TCL_ERROR;
    }
    isAlive = true;
    Tcl_CreateExitHandler([](void*) { isAlive = false; }, nullptr);
    return TCL_OK;
}

} // namespace tclshim::host
