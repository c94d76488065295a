#include "abi/registry.hpp"

#include <boost/preprocessor/stringize.hpp>

#include <algorithm>

namespace tclshim::abi {
namespace {

#define moved(number) moved
#define as(number) as
#define TCLSHIM_DECLARATION(name, result, parameters)                                              \
    Declaration {                                                                                  \
        BOOST_PP_STRINGIZE(name), BOOST_PP_STRINGIZE(result), BOOST_PP_STRINGIZE(parameters)       \
    }
#define TCLSHIM_ROW(number, declaration, unit, on8, on9)                                           \
    Slot{declaration, Table::TCLSHIM_TABLE, Unit::unit, Service::on8, Service::on9, number},

constexpr Slot slots[] = {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters)                             \
    TCLSHIM_ROW(number, (TCLSHIM_DECLARATION(name, result, parameters)), unit, on8, on9)
#define TCLSHIM_PRIVATE(number, name)                                                              \
    TCLSHIM_ROW(number, (Declaration{#name, "", ""}), none, host, privateStruct)
#define TCLSHIM_RESERVED(number)                                                                   \
    TCLSHIM_ROW(number, (Declaration{"", "", ""}), none, reserved, reserved)
#include "abi/slots/rows.hpp"
};

#undef moved
#undef as

constexpr bool numberedInOrder() {
    std::array<std::size_t, allTables.size()> next{};
    for (const Slot& slot : slots) {
        if (slot.number != next[indexOf(slot.table)]++) {
            return false;
        }
    }
    return true;
}
static_assert(numberedInOrder(), "the registry has a duplicate or missing slot number");

struct Variant {
    Version version;
    Table table;
    std::size_t number;
    Declaration declaration;
};

constexpr Variant variants[] = {
#define TCLSHIM_VARIANT(version, number, name, result, parameters)                                 \
    {Version::version, Table::core, number, TCLSHIM_DECLARATION(name, result, parameters)},
#include "abi/slots/variants.def"
#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    {Version::tcl90, Table::TCLSHIM_TABLE, number, TCLSHIM_DECLARATION(name, result, parameters)},
#include "abi/slots/tcl9/rows.hpp"
};

} // namespace

std::span<const Slot> allSlots() {
    return slots;
}

std::span<const Slot> slotsOf(Table table) {
    return {std::ranges::lower_bound(slots, table, {}, &Slot::table),
            std::ranges::upper_bound(slots, table, {}, &Slot::table)};
}

const Slot* findExport86(std::string_view name) {
    const auto* found = std::ranges::find_if(slots, [name](const Slot& slot) {
        const bool in86 =
            slot.table == Table::core ? slot.number < tcl86SlotCount : slot.table != Table::utf32;
        return in86 && slot.on8 != Service::reserved && slot.name == name;
    });
    return found == std::end(slots) ? nullptr : found;
}

std::optional<Declaration> declarationIn(Version version, std::size_t number) {
    for (const Variant& variant : variants) {
        if (variant.version == version && variant.table == Table::core &&
            variant.number == number) {
            return variant.declaration;
        }
    }
    const std::size_t count = version == Version::tcl86 ? tcl86SlotCount : sizeOf(Table::core);
    if (version == Version::tcl90 || number >= count || slots[number].on8 == Service::reserved) {
        return std::nullopt;
    }
    return slots[number];
}

} // namespace tclshim::abi
