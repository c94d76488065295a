#include "tools/conform/probe/table.hpp"

#include "tools/conform/question.hpp"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <fstream>
#include <vector>

#include <dlfcn.h>

namespace tclshim::tools {
namespace {

bool isCode(abi::Function function) {
    static const auto ranges = [] {
        std::vector<std::pair<std::uintptr_t, std::uintptr_t>> executable;
        std::ifstream maps("/proc/self/maps");
        for (std::string line; std::getline(maps, line);) {
            std::uintptr_t start = 0;
            std::uintptr_t end = 0;
            char mode = 0;
            std::sscanf(line.c_str(), "%" SCNxPTR "-%" SCNxPTR " %*c%*c%c", &start, &end, &mode);
            if (mode == 'x') {
                executable.emplace_back(start, end);
            }
        }
        return executable;
    }();
    const auto address = reinterpret_cast<std::uintptr_t>(function);
    return std::ranges::any_of(ranges, [address](const auto& range) {
        return range.first <= address && address < range.second;
    });
}

/// A table does not say how long it is, and what follows Tcl 8.6's own must not be called.
bool isBeyondEnd(Tcl_Interp* interp, const abi::Slot& slot) {
    return slot.table == abi::Table::core && slot.number >= abi::tcl86SlotCount &&
           receivedTable(interp, abi::Table::utf32) == nullptr;
}

bool isNameOf(const abi::Slot& slot, std::string_view name) {
    return std::ranges::any_of(abi::allVersions, [&](abi::Version version) {
        const auto declaration = abi::declarationIn(version, slot.number);
        return declaration && declaration->name == name;
    });
}

/// A slot may hold a private function that does its work, as 8.6.18's Tcl_AttemptAlloc does.
bool belongsElsewhere(const abi::Slot& slot, std::string_view name) {
    return !isNameOf(slot, name) &&
           std::ranges::any_of(abi::slotsOf(abi::Table::core),
                               [name](const abi::Slot& other) { return isNameOf(other, name); });
}

} // namespace

const abi::TableHeader* receivedTable(Tcl_Interp* interp, abi::Table table) {
    const auto* core = reinterpret_cast<const abi::TableHeader*>(tclStubsPtr);
    const abi::TableHeader* clientData = nullptr;
    switch (table) {
    case abi::Table::core:
        return core;
    case abi::Table::internal:
        return core->hooks[1];
    case abi::Table::platform:
        return core->hooks[2];
    case abi::Table::utf32:
        Tcl_PkgPresentEx(interp, "tclshim", nullptr, 0, &clientData);
        return clientData;
    case abi::Table::tommath:
        Tcl_PkgPresentEx(interp, "tcl::tommath", nullptr, 0, &clientData);
        return clientData;
    case abi::Table::oo:
    case abi::Table::ooInternal:
        Tcl_PkgPresentEx(interp, "TclOO", nullptr, 0, &clientData);
        return table == abi::Table::oo || clientData == nullptr ? clientData : clientData->hooks[0];
    }
    return nullptr;
}

abi::Function functionIn(Tcl_Interp* interp, const abi::Slot& slot) {
    const abi::TableHeader* table = receivedTable(interp, slot.table);
    if (table == nullptr || isBeyondEnd(interp, slot)) {
        return nullptr;
    }
    const abi::Function function = table->slots()[slot.number];
    return isCode(function) ? function : nullptr;
}

std::string inspect(Tcl_Interp* interp, const abi::Slot& slot) {
    void* function = reinterpret_cast<void*>(functionIn(interp, slot));
    if (function == nullptr) {
        return missing;
    }
    // Tcl exports its functions, so one that is in the wrong slot gives itself away.
    Dl_info symbol{};
    const bool borrows = slot.on8 == abi::Service::as || slot.on9 == abi::Service::as;
    if (!borrows && dladdr(function, &symbol) != 0 && symbol.dli_saddr == function &&
        belongsElsewhere(slot, symbol.dli_sname)) {
        return std::string("holds ") + symbol.dli_sname;
    }
    return present;
}

} // namespace tclshim::tools
