// What every stubs table looks like, and which ones there are.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tclshim::abi {

enum class Table : std::uint8_t { core, utf32, internal, platform, oo, ooInternal, tommath };

inline constexpr std::array allTables{Table::core,     Table::utf32, Table::internal,
                                      Table::platform, Table::oo,    Table::ooInternal,
                                      Table::tommath};

constexpr std::size_t indexOf(Table table) {
    return static_cast<std::size_t>(table);
}

/// The table's name in messages, JSON and the manual.
constexpr std::string_view nameOf(Table table) {
    constexpr std::array<std::string_view, allTables.size()> names{
        "public", "utf32", "internal", "platform", "oo", "oo-internal", "tommath"};
    return names[indexOf(table)];
}

/// Stands for a function of any signature.
using Function = void (*)();

inline constexpr auto magic8 = static_cast<std::int32_t>(0xFCA3BACF);
inline constexpr auto magic9 = static_cast<std::int32_t>(0xFCA3BAD3);
/// Marks the utf32 table, and so each binary that holds tclshim's stub library.
inline constexpr auto magicUtf32 = static_cast<std::int32_t>(0xFCA3B622);

/// The start of a table. Its slots follow.
struct TableHeader {
    std::int32_t magic;
    /// Further tables: for the public one {unused, internal, platform}, for TclOO's {ooInternal}.
    const TableHeader* const* hooks;

    const Function* slots() const { return reinterpret_cast<const Function*>(this + 1); }
};

/// The start of an interpreter, in 8.6 and 9 alike. Tcl 9 keeps the first two fields unused.
struct InterpHeader {
    char* result;
    void (*freeProc)(char*);
    int errorLine;
    const TableHeader* stubTable;
};

static_assert(sizeof(void*) == 8 && sizeof(long) == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "tclshim needs a 64-bit little-endian platform");
static_assert(sizeof(TableHeader) == 16 && offsetof(InterpHeader, stubTable) == 24);

} // namespace tclshim::abi
