#include "loader/linking/outside_tables.hpp"

#include "bridge/outside_tables.hpp"
#include "loader/adapters.hpp"
#include "loader/drop_in/shell.hpp"
#include "stubs/stand_in/interface.hpp"
#include "stubs/tables.hpp"

namespace tclshim::loader {
namespace {

using bridge::Tcl_GetMemoryInfo, bridge::TclBN_mp_balance_mul, bridge::TclBN_mp_pack,
    bridge::TclBN_mp_pack_count, bridge::TclBN_mp_unpack, bridge::TclGetCStackPtr,
    bridge::TclpGetGrGid, bridge::TclpGetGrNam, bridge::TclpGetHostByAddr,
    bridge::TclpGetHostByName, bridge::TclpGetPwNam, bridge::TclpGetPwUid,
    bridge::TclpMakeTcpClientChannelMode, bridge::TclUnixSetBlockingMode;

/// What Tcl_InitStubs means in a binary that was built without stubs.
const char* Tcl_PkgInitStubsCheck(Tcl_Interp* interp, const char* version, int isExact) {
    // An exact "8.6" accepts every patch level of it.
    const bool hasPatchLevel = version != nullptr && std::string_view(version).size() > 3;
    return Tcl_PkgRequireEx(interp, "Tcl", version, (isExact & 1) && hasPatchLevel, nullptr);
}

} // namespace

abi::Function functionOutsideTables(std::string_view name) {
    const std::size_t entry = stubs::entryOfExport(name);
    return entry < stubs::entryCount ? functionOfEntry(entry) : nullptr;
}

abi::Function functionOfEntry(std::size_t entry) {
    static const abi::Function outside[] = {
#define TCLSHIM_FUNCTION_IF_false(name) nullptr
#define TCLSHIM_FUNCTION_IF_true(name) reinterpret_cast<abi::Function>(&(name))
#define TCLSHIM_EXPORT(name, isIn8, ...) TCLSHIM_FUNCTION_IF_##isIn8(name),
#include "abi/slots/exports.def"
#undef TCLSHIM_EXPORT
    };
    if (entry >= abi::rowCount) {
        return outside[entry - abi::rowCount];
    }
    const abi::Slot& slot = abi::allSlots()[entry];
    return stubs::tableOf(slot.table)->slots()[slot.number];
}

} // namespace tclshim::loader
