#include "analysis/tcl/catalogue.hpp"

#include <algorithm>
#include <tuple>

namespace tclshim::analysis {
namespace {

using abi::Table;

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
    // Where the releases differ, 9.1's row wins: 9.0's header hides its own behind macros.
    const auto keyOf = [](const abi::Tcl9Slot& row) {
        return std::tuple(row.onlyIn, row.table, std::size_t{row.number});
    };
    const std::optional<abi::Version> releases[] = {std::nullopt, abi::Version::tcl91,
                                                    abi::Version::tcl90};
    for (const std::optional<abi::Version> release : releases) {
        const auto key = std::tuple(release, table, number);
        const auto row = std::ranges::lower_bound(abi::tcl9Slots(), key, {}, keyOf);
        if (row != abi::tcl9Slots().end() && keyOf(*row) == key) {
            return &*row;
        }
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
        for (const abi::Tcl9Slot& row : abi::tcl9Slots()) {
            if (row.name == name) {
                return Function{row.table, row.number, row.name};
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
    const abi::Export* other = abi::findExportOutsideTables(name);
    return findExport(abi, name) ||
           (other != nullptr && (abi == Abi::tcl9 ? other->isIn9 : other->isIn8));
}

Signature::Signature(const abi::Declaration& declaration)
    : name(declaration.name), attributes(declaration.attributes),
      result(declaration.signature->result) {
    std::size_t count = 0;
    for (const abi::Type type : declaration.signature->parameters()) {
        if (count < parameters.size() && !type.is(abi::Base::real, 0)) {
            parameters[count++] = type;
        }
    }
}

} // namespace tclshim::analysis
