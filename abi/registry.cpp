#include "abi/registry.hpp"

#include <boost/preprocessor/stringize.hpp>

#include <algorithm>
#include <tuple>

namespace tclshim::abi {
namespace {

#define moved(number) moved
#define as(number) as
#define TCLSHIM_DECLARATION(name, result, parameters, ...)                                         \
    Declaration {                                                                                  \
        BOOST_PP_STRINGIZE(name), BOOST_PP_STRINGIZE(result), BOOST_PP_STRINGIZE(parameters), nullptr,            \
                                                                  TCLSHIM_ATTRIBUTES(__VA_ARGS__)  \
    }
#define TCLSHIM_ROW(number, declaration, unit, on8, on9)                                           \
    Slot{declaration, Table::TCLSHIM_TABLE, Unit::unit, Service::on8, Service::on9, number},

constexpr Slot slotRows[] = {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_ROW(number, (TCLSHIM_DECLARATION(name, result, parameters, __VA_ARGS__)), unit, on8,   \
                on9)
#define TCLSHIM_PRIVATE(number, name)                                                              \
    TCLSHIM_ROW(number, (Declaration{#name, "", ""}), none, host, privateStruct)
#define TCLSHIM_RESERVED(number)                                                                   \
    TCLSHIM_ROW(number, (Declaration{"", "", ""}), none, reserved, reserved)
#include "abi/slots/rows.hpp"
};

#undef moved
#undef as

struct Variant : Declaration {
    Version version;
    std::size_t number;
};

constexpr Variant variantRows[] = {
#define TCLSHIM_VARIANT(version, number, name, result, parameters)                                 \
    {TCLSHIM_DECLARATION(name, result, parameters), Version::version, number},
#include "abi/slots/variants.def"
};

constexpr Tcl9Slot rows9[] = {
#define TCLSHIM_TCL9(number, name, result, parameters)                                             \
    {TCLSHIM_DECLARATION(name, result, parameters), Table::TCLSHIM_TABLE, number},
#include "abi/slots/tcl9/rows.hpp"
#define TCLSHIM_ONLY_IN(version, number, name, result, parameters)                                 \
    {TCLSHIM_DECLARATION(name, result, parameters), Table::core, number, Version::version},
#define TCLSHIM_DISABLED_IN(version, number)
#include "abi/slots/tcl9/releases.def"
};

} // namespace

// signatures.cpp defines these arrays, with one element for each row, in the same order. A constant
// expression may point into an array only if it knows the array's length.
extern const Signature slotSignatures[std::size(slotRows)];
extern const Signature variantSignatures[std::size(variantRows)];

} // namespace tclshim::abi

namespace tclshim::tcl9 {
extern const abi::Signature signatures[std::size(abi::rows9)];
}

namespace tclshim::abi {
namespace {

/// A copy of the rows, in which each has the signature with its own index.
template <typename Row, std::size_t count>
constexpr std::array<Row, count> withSignatures(const Row (&rows)[count],
                                                const Signature* signatures) {
    std::array<Row, count> copy = std::to_array(rows);
    for (std::size_t i = 0; i < count; ++i) {
        copy[i].signature = &signatures[i];
    }
    return copy;
}

constexpr auto slots = withSignatures(slotRows, slotSignatures);
constexpr auto variants = withSignatures(variantRows, variantSignatures);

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

/// A public slot that every Tcl 9 fills has the function, and so the attributes, that it has
/// in 8.7.
constexpr auto slots9 = [] {
    auto rows = withSignatures(rows9, tcl9::signatures);
    for (Tcl9Slot& row : rows) {
        if (row.table == Table::core && !row.onlyIn) {
            row.attributes = slots[row.number].attributes;
        }
    }
    return rows;
}();
static_assert(std::ranges::is_sorted(slots9, {}, [](const Tcl9Slot& slot) {
    return std::tuple(slot.onlyIn, slot.table, slot.number);
}));

constexpr std::pair<Version, std::size_t> disabledSlots[] = {
#define TCLSHIM_ONLY_IN(...)
#define TCLSHIM_DISABLED_IN(version, number) {Version::version, number},
#include "abi/slots/tcl9/releases.def"
};

constexpr Export exports[] = {
#define TCLSHIM_EXPORT(name, isIn8, isIn9, ...)                                                    \
    {#name, isIn8, isIn9, TCLSHIM_ATTRIBUTES(__VA_ARGS__)},
#include "abi/slots/exports.def"
};

const Tcl9Slot* findPublic9(Version version, std::size_t number) {
    const auto* found = std::ranges::find_if(slots9, [=](const Tcl9Slot& slot) {
        return slot.table == Table::core && slot.number == number &&
               slot.onlyIn.value_or(version) == version;
    });
    return found == std::end(slots9) ? nullptr : found;
}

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

const Export* findExportOutsideTables(std::string_view name) {
    const auto* found = std::ranges::find(exports, name, &Export::name);
    return found == std::end(exports) ? nullptr : found;
}

std::span<const Tcl9Slot> tcl9Slots() {
    return slots9;
}

std::optional<Declaration> declarationIn(Version version, std::size_t number) {
    if (isTcl9(version)) {
        const Tcl9Slot* slot = findPublic9(version, number);
        return slot != nullptr ? std::optional<Declaration>(*slot) : std::nullopt;
    }
    for (const Variant& variant : variants) {
        if (variant.version == version && variant.number == number) {
            return variant;
        }
    }
    const std::size_t count = version == Version::tcl86 ? tcl86SlotCount : sizeOf(Table::core);
    if (number >= count || slots[number].on8 == Service::reserved) {
        return std::nullopt;
    }
    return slots[number];
}

bool exportHas(std::string_view name, Attribute attribute) {
    if (!name.starts_with("Tcl")) {
        return false;
    }
    const Slot* slot = findExport86(name);
    const Export* other = findExportOutsideTables(name);
    return (slot != nullptr && slot->has(attribute)) ||
           (other != nullptr && other->attributes.has(attribute));
}

bool isPeculiarTo(Version version, std::size_t number) {
    const Tcl9Slot* slot = isTcl9(version) ? findPublic9(version, number) : nullptr;
    return slot != nullptr && slot->onlyIn &&
           (number >= sizeOf(Table::core) || std::string_view(slot->name) != slots[number].name);
}

bool isDisabledIn(Version version, std::size_t number) {
    return std::ranges::count(disabledSlots, std::pair(version, number)) != 0;
}

Service serviceIn(Version host, const Slot& slot) {
    if (slot.table == Table::core && isDisabledIn(host, slot.number)) {
        return Service::absent;
    }
    if (!TCLSHIM_COMPAT16 && slot.unit == Unit::utf16) {
        return Service::compat16;
    }
    return isTcl9(host) ? slot.on9 : slot.on8;
}

} // namespace tclshim::abi
