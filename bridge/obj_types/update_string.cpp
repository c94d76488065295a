#include "bridge/obj_types/update_string.hpp"

#include "bridge/closure.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

// An updateStringProc has no client data, so each wrapper must be a function of its own. A libffi
// closure would add a tenth to the cost of making a short string, so the first 32 procedures get
// entry points that were compiled for the purpose. Like closures, they last as long as the process.
std::array<Tcl_UpdateStringProc*, 32> boundProcedures;

constexpr auto entryPoints = []<std::size_t... index>(std::index_sequence<index...>) {
    return std::array<Tcl_UpdateStringProc*, sizeof...(index)>{
        [](Tcl_Obj* value) { updateString(boundProcedures[index], value); }...};
}
(std::make_index_sequence<boundProcedures.size()>{});

} // namespace

[[gnu::noinline]] void updateString(Tcl_UpdateStringProc* procedure, Tcl_Obj* value) {
    reinterpret_cast<tcl9::Obj*>(value)->length = 0;
    procedure(value);
    if (value->bytes != nullptr && value->length > 0 && mayHoldSurrogates(host::text(value))) {
        const std::size_t length = joinSurrogates(value->bytes, host::byteLength(value));
        value->bytes[length] = '\0';
        host::setBytes(value, value->bytes, length);
    }
}

Tcl_UpdateStringProc* safeUpdateString(Tcl_UpdateStringProc* procedure) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    for (std::size_t i = 0; procedure != nullptr && i < boundProcedures.size(); ++i) {
        if (boundProcedures[i] == nullptr) {
            boundProcedures[i] = procedure;
        }
        if (boundProcedures[i] == procedure) {
            return entryPoints[i];
        }
    }
    return around<updateString>(procedure);
}

} // namespace tclshim::bridge
