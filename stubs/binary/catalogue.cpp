#include "stubs/binary/catalogue.hpp"

#include <algorithm>

namespace tclshim::binary {
namespace {

using abi::Table;

struct Row9 {
    Table table;
    std::uint16_t number;
    abi::Declaration declaration;
};

constexpr Row9 rows9[] = {
#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    {Table::TCLSHIM_TABLE, number, {#name, #result, #parameters}},
#include "abi/slots/tcl9/rows.hpp"
};

constexpr auto keyOf = [](const Row9& row) {
    return std::pair(row.table, std::size_t{row.number});
};
static_assert(std::ranges::is_sorted(rows9, {}, keyOf));

/// Exports that are in no table.
constexpr std::array<std::string_view, 3> extrasOfBoth{"Tcl_GetMemoryInfo", "Tcl_MainEx",
                                                       "Tcl_PkgInitStubsCheck"};
constexpr std::array<std::string_view, 1> extrasOf8{"Tcl_Main"};
constexpr std::array<std::string_view, 10> extrasOf9{
    "TclZipfs_AppHook",     "Tcl_FindExecutable", "Tcl_InitSubsystems", "Tcl_PkgPresent",
    "Tcl_PkgProvide",       "Tcl_PkgRequire",     "Tcl_SetExitProc",    "Tcl_SetPanicProc",
    "Tcl_SetPreInitScript", "Tcl_StaticLibrary"};

/// The registry lists only those of Tcl 9's internal functions that tclshim calls. The ones that
/// expose private structs have kept their slots.
bool isPrivate(const abi::Slot* slot) {
    return slot != nullptr && slot->on9 == abi::Service::privateStruct;
}

const abi::Slot* slotAt(Table table, std::size_t number) {
    const std::span<const abi::Slot> slots = abi::slotsOf(table);
    return number < slots.size() && *slots[number].name != '\0' ? &slots[number] : nullptr;
}

} // namespace

const abi::Declaration* declarationOf(Abi abi, Table table, std::size_t number) {
    const abi::Slot* slot = slotAt(table, number);
    if (abi != Abi::tcl9) {
        return slot;
    }
    const auto key = std::pair(table, number);
    const auto* row = std::ranges::lower_bound(rows9, key, {}, keyOf);
    if (row != std::end(rows9) && keyOf(*row) == key) {
        return &row->declaration;
    }
    return isPrivate(slot) ? slot : nullptr;
}

Function functionAt(Abi abi, Table table, std::size_t number) {
    const abi::Declaration* declaration = declarationOf(abi, table, number);
    return {table, static_cast<std::uint16_t>(number), declaration ? declaration->name : ""};
}

std::optional<Function> findExport(Abi abi, std::string_view name) {
    if (!name.starts_with("Tcl")) {
        return std::nullopt;
    }
    if (abi == Abi::tcl9) {
        for (const auto& [table, number, declaration] : rows9) {
            if (declaration.name == name) {
                return Function{table, number, declaration.name};
            }
        }
    }
    const abi::Slot* slot = abi::findExport86(name);
    if (abi == Abi::tcl9 ? !isPrivate(slot) : slot == nullptr) {
        return std::nullopt;
    }
    return Function{slot->table, slot->number, slot->name};
}

bool isExported(Abi abi, std::string_view name) {
    const auto isIn = [name](const auto& names) { return std::ranges::count(names, name) != 0; };
    return findExport(abi, name) || isIn(extrasOfBoth) ||
           (abi == Abi::tcl9 ? isIn(extrasOf9) : isIn(extrasOf8));
}

Signature::Signature(const abi::Declaration& declaration)
    : name(declaration.name), result(declaration.result) {
    std::string_view rest = declaration.parameters;
    for (std::size_t count = 0; count < parameters.size() && rest.size() > 1;) {
        rest.remove_prefix(rest.starts_with(", ") ? 2 : 1);
        const std::string_view type = rest.substr(0, rest.find_first_of(",)"));
        rest.remove_prefix(type.size());
        if (type != "double") {
            parameters[count++] = type;
        }
    }
}

} // namespace tclshim::binary
