// Tclshim_Attach, which tclshim's own stub library calls to get the public table for its extension.

#include "bridge/interps/legacy_result.hpp"
#include "host/host.hpp"
#include "loader/adapters.hpp"
#include "loader/prepare.hpp"
#include "stubs/tables.hpp"

namespace tclshim::loader {

const void* Tclshim_Attach(Tcl_Interp* interp, const void* addressInBinary) {
    if (host::isTcl9()) {
        try {
            prepareRebuilt(addressInBinary);
        } catch (const std::exception&) {
            failLoading(interp, MappedImage::fileAt(addressInBinary).value_or("").string());
            return nullptr;
        }
        bridge::legacy_result::reset(interp);
    }
    return stubs::tableOf(abi::Table::core);
}

} // namespace tclshim::loader
