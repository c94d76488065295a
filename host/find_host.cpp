#include "host/find_host.hpp"

#include "host/checks.hpp"
#include "host/host.hpp"
#include "host/symbols.hpp"

#include <algorithm>

namespace tclshim::host {
namespace {

using abi::Table;
using abi::TableHeader;

/// Earlier releases of 8.6 have no surrogate pairs, so the legacy slots would answer wrongly.
constexpr int oldestPatchOf86 = 10;

struct Release {
    int major = 0;
    int minor = 0;
    int patch = 0;
};

template <Table table>
void copySlots(const TableHeader* from, std::size_t count = abi::sizeOf(table)) {
    abi::hostSlots<table> = {};
    if (from != nullptr) {
        std::copy_n(from->slots(), count, abi::hostSlots<table>.begin());
    }
}

const TableHeader* tableOfPackage(Tcl_Interp* interp, const char* name) {
    const TableHeader* table = nullptr;
    common::Tcl_PkgPresentEx(interp, name, nullptr, 0, &table);
    return table;
}

void copyOtherTables(Tcl_Interp* interp, const TableHeader* table) {
    copySlots<Table::internal>(table->hooks != nullptr ? table->hooks[1] : nullptr);
    copySlots<Table::platform>(table->hooks != nullptr ? table->hooks[2] : nullptr);
    copySlots<Table::tommath>(tableOfPackage(interp, "tcl::tommath"));
    const TableHeader* oo = tableOfPackage(interp, "TclOO");
    copySlots<Table::oo>(oo);
    copySlots<Table::ooInternal>(oo != nullptr && oo->hooks != nullptr ? oo->hooks[0] : nullptr);
}

/// Tcl 9 registers few of its Tcl_ObjTypes for Tcl_GetObjType, so the others are read from sample
/// Tcl_Objs.
void findObjTypes() {
    const Ref bytes(newByteArray({}));
    state.byteArrayType = bytes.get()->typePtr;

    const Ref integer(common::Tcl_NewWideIntObj(0));
    state.intType = integer.get()->typePtr;

    const Ref truth(newString("true"));
    int ignored = 0;
    if (isTcl9()) {
        tcl9::Tcl_GetBoolFromObj(nullptr, truth, sizeof ignored, reinterpret_cast<char*>(&ignored));
    } else {
        tcl86::Tcl_GetBooleanFromObj(nullptr, truth, &ignored);
    }
    state.booleanType = truth.get()->typePtr;

    state.doubleType = common::Tcl_GetObjType("double");
    state.listType = common::Tcl_GetObjType("list");
    state.stringType = common::Tcl_GetObjType("string");
}

/// Calls Tcl_GetVersion. Every Tcl since 8.1 has that slot, so it can be read before the table's
/// length is known.
Release releaseOf(const TableHeader* table) {
    constexpr std::size_t getVersionSlot = 279;
    Release release;
    if (const abi::Function getVersion = table->slots()[getVersionSlot]) {
        reinterpret_cast<decltype(common::Tcl_GetVersion)::Pointer>(getVersion)(
            &release.major, &release.minor, &release.patch, nullptr);
    }
    return release;
}

/// Copies the host's tables and verifies the host. Returns the reason if tclshim cannot run in this
/// Tcl, or else an empty string. Each step relies only on what those before it have checked.
std::string adopt(Tcl_Interp* interp, const TableHeader* table, Release release) {
    const bool is86 = table->magic == abi::magic8 && release.major == 8 && release.minor == 6;
    if (!is86 && (table->magic != abi::magic9 || release.major != 9)) {
        return "it is neither Tcl 8.6 nor Tcl 9";
    }
    if (is86 && release.patch < oldestPatchOf86) {
        return "the oldest Tcl that tclshim runs in is 8.6." + std::to_string(oldestPatchOf86);
    }
    state.isTcl9 = !is86;
    state.isLaterThanKnown = !is86 && release.minor > 1;
    state.version = is86 ? abi::Version::tcl86 : abi::Version::tcl90;
    if (!is86 && release.minor > 0) {
        state.version = abi::Version::tcl91;
    }

    const HostSymbols symbols(table);
    if (state.isLaterThanKnown && symbols.find("Tcl_CreateInterp") == nullptr) {
        return "it is later than any Tcl that this tclshim knows, and exports no functions that "
               "its stubs table could be checked against";
    }
    const std::size_t countIn9 = release.minor > 0 ? abi::tcl91SlotCount : abi::sizeOf(Table::core);
    copySlots<Table::core>(table, is86 ? abi::tcl86SlotCount : countIn9);
    if (std::string fault = findFaultInPublicTable(symbols); !fault.empty()) {
        return fault;
    }
    copyOtherTables(interp, table);
    if (std::string fault = findFaultInOtherTables(symbols); !fault.empty()) {
        return fault;
    }
    if (std::string fault = findFaultInLayouts(); !fault.empty()) {
        return fault;
    }
    state.table = table;
    findObjTypes();
    return findFaultInBehaviour(interp);
}

/// Reports an error in interp->result. Every Tcl reads that field after an init function has
/// failed, so none of Tcl's functions is needed.
int refuseThroughField(Tcl_Interp* interp, const char* message) {
    auto* fields = reinterpret_cast<abi::InterpHeader*>(interp);
    fields->result = const_cast<char*>(message);
    fields->freeProc = nullptr;
    return TCL_ERROR;
}

/// Reports an error as a Tcl_Obj result, because Tcl 9.0.4 and 9.1 take any text in interp->result
/// for a stub library's complaint, and reword it. The stubs table is in doubt, so the two functions
/// that are needed are looked up by name, and taken from the table only if that fails.
int refuseHost(Tcl_Interp* interp, const TableHeader* table, const std::string& message) {
    const HostSymbols symbols(table);
    const auto find = [&](const char* name, std::size_t slot) {
        void* function = symbols.find(name);
        return function != nullptr ? function : reinterpret_cast<void*>(table->slots()[slot]);
    };
    const auto newString =
        reinterpret_cast<decltype(tcl9::Tcl_NewStringObj)::Pointer>(find("Tcl_NewStringObj", 56));
    const auto setResult =
        reinterpret_cast<decltype(tcl9::Tcl_SetObjResult)::Pointer>(find("Tcl_SetObjResult", 235));
    if (newString == nullptr || setResult == nullptr) {
        return refuseThroughField(interp, "tclshim: this Tcl has no way to set a result");
    }
    setResult(interp, newString(message.data(), std::ssize(message)));
    return TCL_ERROR;
}

} // namespace

int findHost(Tcl_Interp* interp) {
    const TableHeader* table = reinterpret_cast<abi::InterpHeader*>(interp)->stubTable;
    if (table == nullptr || (table->magic != abi::magic8 && table->magic != abi::magic9)) {
        return refuseThroughField(interp, "tclshim: this interpreter is neither Tcl 8.6 nor Tcl 9");
    }
    const Release release = releaseOf(table);
    if (release.major == 0) {
        return refuseHost(interp, table,
                          "tclshim: cannot run in this Tcl: it lacks Tcl_GetVersion");
    }
    if (const std::string fault = adopt(interp, table, release); !fault.empty()) {
        return refuseHost(interp, table,
                          "tclshim: cannot run in Tcl " + std::to_string(release.major) + '.' +
                              std::to_string(release.minor) + '.' + std::to_string(release.patch) +
                              ": " + fault);
    }
    return TCL_OK;
}

void* hostExport(const char* name) {
    void* function = HostSymbols(state.table).find(name);
    if (function == nullptr) {
        panic("this Tcl does not export %s", name);
    }
    return function;
}

} // namespace tclshim::host
