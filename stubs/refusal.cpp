#include "stubs/refusal.hpp"

#include "host/host.hpp"

namespace tclshim::stubs {

using abi::Service;

void refuse(const abi::Slot& slot) {
    const char* table = abi::nameOf(slot.table).data();
    switch (abi::serviceIn(host::state.version, slot)) {
    case Service::reserved:
        host::panic("slot %d of the %s table is reserved, and has no function", slot.number, table);
    case Service::privateStruct:
        host::panic("%s exposes a private struct of Tcl 8.6, which Tcl 9 does not have", slot.name);
    case Service::compat16:
        host::panic("%s counts in UTF-16, which this TCL_NO_DEPRECATED build leaves out. Rebuild "
                    "the extension against tclshim.h with -DTCL_UTF_MAX=4, or use a default "
                    "build of tclshim",
                    slot.name);
    default:
        host::panic("%s (slot %d of the %s table) is not available in Tcl %s", slot.name,
                    slot.number, table, abi::nameOf(host::state.version).data());
    }
}

} // namespace tclshim::stubs
