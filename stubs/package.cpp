// The Tcl package: the only functions that libtclshim.so exports.

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "bridge/find_host.hpp"
#include "stubs/tables.hpp"

#include <cstdlib>

namespace tclshim::stubs {

const void* Tclshim_Attach(Tcl_Interp*, const void*) {
    return tableOf(abi::Table::core);
}

} // namespace tclshim::stubs

extern "C" [[gnu::visibility("default")]] int Tclshim_Init(Tcl_Interp* interp) {
    using namespace tclshim;
    static const bool ready = [interp] {
        bridge::findHost(interp);
        stubs::buildTables(std::getenv("TCLSHIM_TRACE") != nullptr);
        return true;
    }();
    static_cast<void>(ready);
    return host::Tcl_PkgProvideEx(interp, "tclshim", TCLSHIM_VERSION,
                                  stubs::tableOf(abi::Table::utf32));
}
