#include "bridge/update_string.hpp"

#include "abi/host.hpp"
#include "bridge/closure.hpp"
#include "bridge/text.hpp"

namespace tclshim::bridge {

void updateString(Tcl_UpdateStringProc* procedure, Tcl_Obj* value) {
    reinterpret_cast<tcl9::Obj*>(value)->length = 0;
    procedure(value);
    if (value->bytes != nullptr && value->length > 0 && mayHoldHalves(host::text(value))) {
        const std::size_t length = joinHalves(value->bytes, host::byteLength(value));
        value->bytes[length] = '\0';
        host::setBytes(value, value->bytes, length);
    }
}

Tcl_UpdateStringProc* safeUpdateString(Tcl_UpdateStringProc* procedure) {
    return around<updateString>(procedure);
}

} // namespace tclshim::bridge
