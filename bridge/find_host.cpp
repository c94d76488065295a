#include "bridge/find_host.hpp"

#include "abi/host.hpp"

#include <algorithm>

#include <dlfcn.h>

namespace tclshim::bridge {
namespace {

using abi::Table;
using abi::TableHeader;

template <Table table>
void copySlots(const TableHeader* from, std::size_t count = abi::sizeOf(table)) {
    if (from != nullptr) {
        std::copy_n(from->slots(), count, abi::hostSlots<table>.begin());
    }
}

const TableHeader* tableOfPackage(Tcl_Interp* interp, const char* name) {
    const TableHeader* table = nullptr;
    tcl86::Tcl_PkgPresentEx(interp, name, nullptr, 0, &table); // The same slot in Tcl 9.
    return table;
}

/// Tcl 9 registers few of its value types, so they are taken from sample values. The slots used
/// here are the same in both hosts.
void findValueTypes() {
    const host::Ref bytes(host::newByteArray({}));
    host::state.byteArrayType = bytes.get()->typePtr;

    const host::Ref integer(tcl86::Tcl_NewWideIntObj(0));
    host::state.intType = integer.get()->typePtr;

    const host::Ref truth(host::newString("true"));
    int ignored = 0;
    tcl86::Tcl_GetBooleanFromObj(nullptr, truth, &ignored);
    host::state.booleanType = truth.get()->typePtr;

    host::state.doubleType = tcl86::Tcl_GetObjType("double");
    host::state.listType = tcl86::Tcl_GetObjType("list");
    host::state.stringType = tcl86::Tcl_GetObjType("string");
}

bool isSupportedVersion(const TableHeader* table) {
    constexpr std::size_t getVersionSlot = 279;
    int major = 0;
    int minor = 0;
    reinterpret_cast<decltype(tcl86::Tcl_GetVersion)::Pointer>(table->slots()[getVersionSlot])(
        &major, &minor, nullptr, nullptr);
    return major == 9 || (major == 8 && minor == 6);
}

} // namespace

const char* findHost(Tcl_Interp* interp) {
    const TableHeader* table = reinterpret_cast<abi::InterpHeader*>(interp)->stubTable;
    if (table == nullptr || (table->magic != abi::magic8 && table->magic != abi::magic9) ||
        !isSupportedVersion(table)) {
        return "tclshim: this interpreter is neither Tcl 8.6 nor Tcl 9";
    }
    host::state.isTcl9 = table->magic == abi::magic9;
    copySlots<Table::core>(table, host::isTcl9() ? abi::sizeOf(Table::core) : abi::tcl86SlotCount);
    copySlots<Table::internal>(table->hooks[1]);
    copySlots<Table::platform>(table->hooks[2]);
    host::state.table = table;

    copySlots<Table::tommath>(tableOfPackage(interp, "tcl::tommath"));
    if (const TableHeader* oo = tableOfPackage(interp, "TclOO")) {
        copySlots<Table::oo>(oo);
        copySlots<Table::ooInternal>(oo->hooks[0]);
    }
    findValueTypes();
    return nullptr;
}

void* hostExport(const char* name) {
    // Through the host's own handle: the global scope may have tclshim's stand-in for that name.
    Dl_info library{};
    dladdr(host::state.table, &library);
    void* handle = dlopen(library.dli_fname, RTLD_NOW | RTLD_NOLOAD);
    void* function = dlsym(handle != nullptr ? handle : RTLD_DEFAULT, name);
    if (handle != nullptr) {
        dlclose(handle);
    }
    if (function == nullptr) {
        host::panic("this Tcl does not export %s", name);
    }
    return function;
}

} // namespace tclshim::bridge
