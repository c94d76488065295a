// The registry as data, for code that names slots rather than calls them.
#pragma once

#include "abi/attributes.hpp"
#include "abi/signature.hpp"
#include "abi/table.hpp"

#include <algorithm>
#include <optional>
#include <span>

namespace tclshim::abi {

enum class Unit : std::uint8_t { none, utf16, utf32 };

/// How a host serves a slot. slots/rows.hpp describes each.
enum class Service : std::uint8_t {
    host,
    thunk,
    moved,
    text,
    as,
    impl32,
    compat16,
    bridge,
    loader,
    absent,
    privateStruct,
    reserved
};

enum class Version : std::uint8_t { tcl86, tcl87, tcl90, tcl91 };

inline constexpr std::array allVersions{Version::tcl86, Version::tcl87, Version::tcl90,
                                        Version::tcl91};

constexpr bool isTcl9(Version version) {
    return version >= Version::tcl90;
}

/// As in "9.1".
constexpr std::string_view nameOf(Version version) {
    constexpr std::array<std::string_view, allVersions.size()> names{"8.6", "8.7", "9.0", "9.1"};
    return names[static_cast<std::size_t>(version)];
}

constexpr std::optional<Version> versionNamed(std::string_view name) {
    for (const Version version : allVersions) {
        if (nameOf(version) == name) {
            return version;
        }
    }
    return std::nullopt;
}

struct Declaration {
    const char* name;                     ///< Empty for a reserved slot.
    const char* result;                   ///< Empty for a reserved or private slot.
    const char* parameters;               ///< In parentheses, as in "(Tcl_Obj*, int)".
    const Signature* signature = nullptr; ///< The same two as data. Never null in the registry.
    Attributes attributes{};

    bool has(Attribute attribute) const { return attributes.has(attribute); }
};

struct Slot : Declaration {
    Table table;
    Unit unit;
    Service on8;
    Service on9;
    std::uint16_t number;
};

/// The table of each row.
inline constexpr Table tableOfRow[] = {
#define TCLSHIM_RESERVED(number) Table::TCLSHIM_TABLE,
#define TCLSHIM_PRIVATE(number, name) Table::TCLSHIM_TABLE,
#define TCLSHIM_SLOT(number, ...) Table::TCLSHIM_TABLE,
#include "abi/slots/rows.hpp"
};

inline constexpr std::size_t rowCount = std::size(tableOfRow);

inline constexpr auto tableSizes = [] {
    std::array<std::size_t, allTables.size()> sizes{};
    for (const Table table : tableOfRow) {
        ++sizes[indexOf(table)];
    }
    return sizes;
}();

/// How many slots tclshim's table has, reserved ones included.
constexpr std::size_t sizeOf(Table table) {
    return tableSizes[indexOf(table)];
}

/// Tcl 8.6's public functions are the slots below this number.
inline constexpr std::size_t tcl86SlotCount = 631;

/// The length of Tcl 9.1's public table, which is the longest.
inline constexpr std::size_t tcl91SlotCount = std::max<std::size_t>({
#define TCLSHIM_ONLY_IN(version, number, ...) number + 1,
#define TCLSHIM_DISABLED_IN(version, number)
#include "abi/slots/tcl9/releases.def"
});

/// Tcl 9.0.1 leaves this public slot empty. Tcl 9.0.4 fills it as 9.1 does, for binaries built
/// for 9.1.
inline constexpr std::size_t slotAddedWithin90 = 422;

/// Every slot of every table, in the order of allTables.
std::span<const Slot> allSlots();

/// A table's slots, indexed by number.
std::span<const Slot> slotsOf(Table table);

/// The slot that 8.6 exports under this name, or null. Public slots win over internal ones.
const Slot* findExport86(std::string_view name);

/// A function that a Tcl library exports, and that is in none of its tables.
struct Export {
    std::string_view name;
    bool isIn8;
    bool isIn9;
    Attributes attributes;
};

/// Null if no Tcl has such a function outside its tables.
const Export* findExportOutsideTables(std::string_view name);

/// Whether the function that Tcl 8.6 exports under this name has the attribute.
bool exportHas(std::string_view name, Attribute attribute);

/// A function of one of Tcl 9's own tables.
struct Tcl9Slot : Declaration {
    Table table;
    std::uint16_t number;
    std::optional<Version> onlyIn{}; ///< Nothing if both 9.0 and 9.1 have it.
};

/// All of Tcl 9's public functions, and the others that tclshim calls. First come those of every
/// release, sorted by table and number.
std::span<const Tcl9Slot> tcl9Slots();

/// How that Tcl itself declares a public slot, if it has it.
std::optional<Declaration> declarationIn(Version version, std::size_t number);

/// Whether the public slot's function in that Tcl is unrelated to what any other Tcl has there.
bool isPeculiarTo(Version version, std::size_t number);

/// Whether that Tcl keeps the function of a public slot only to panic.
bool isDisabledIn(Version version, std::size_t number);

/// How tclshim serves a slot when that Tcl is the host. A TCL_NO_DEPRECATED build leaves out every
/// function that counts in UTF-16, and for those this gives Service::compat16.
Service serviceIn(Version host, const Slot& slot);

/// Whether a call does the function's work, rather than panic. Accounts for TCL_NO_DEPRECATED.
constexpr bool isServed(Service service) {
    return service < Service::absent && (service != Service::compat16 || TCLSHIM_COMPAT16);
}

} // namespace tclshim::abi
