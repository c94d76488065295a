// Takes the place of libtcl8.6.so inside Tcl 9: every function that it exports, as a jump through
// tclshim's tables.

#include "abi/registry.hpp"
#include "abi/types86.hpp"

namespace {

using tclshim::abi::Table;

constexpr std::size_t firstRowOf(Table wanted) {
    std::size_t row = 0;
    for (const Table table : tclshim::abi::allTables) {
        row += table < wanted ? tclshim::abi::sizeOf(table) : 0;
    }
    return row;
}

} // namespace

extern "C" {

/// All the tables, one after the other. The loader fills this in.
[[gnu::visibility("default")]] tclshim::abi::Function tclshimStandInSlots[tclshim::abi::rowCount];
[[gnu::alias("tclshimStandInSlots")]] extern tclshim::abi::Function slots[tclshim::abi::rowCount];
}

namespace {

#if defined(__x86_64__)
#define TCLSHIM_JUMP "endbr64; jmp *slots + %c0(%%rip)"
#else
#define TCLSHIM_JUMP "hint 34; adrp x16, slots + %c0; ldr x16, [x16, :lo12:slots + %c0]; br x16"
#endif

// The internal table repeats some public names. The first, which is the public one, wins.
#define TCLSHIM_EXPORT(name, number)                                                               \
    asm(".ifndef " name "; .pushsection .text.exports, \"ax\", %%progbits\n"                       \
        ".globl " name "; .type " name ", %%function; " name ": " TCLSHIM_JUMP "\n"                \
        ".popsection; .endif"                                                                      \
        :                                                                                          \
        : "i"(rowOffset<Table::TCLSHIM_TABLE, number>));

template <Table table, std::size_t number>
constexpr std::size_t rowOffset = (firstRowOf(table) + number) * sizeof(void*);

// Assembly outside a function takes no operands, so this one exists only to pass the constants.
[[gnu::used]] void emitExports() { // NOLINT(readability-function-size): a statement for each row.
#define TCLSHIM_PRIVATE(number, name) TCLSHIM_EXPORT(#name, number)
#define TCLSHIM_SLOT(number, name, ...) TCLSHIM_EXPORT(#name, number)
#define TCLSHIM_WITHOUT_87
#include "abi/slots/rows.hpp"
}

} // namespace

/// What Tcl_InitStubs means in a binary that was built without stubs.
extern "C" [[gnu::visibility("default")]] const char*
Tcl_PkgInitStubsCheck(Tcl_Interp* interp, const char* version, int isExact) {
    // An exact "8.6" accepts every patch level of it.
    const bool hasPatchLevel = version != nullptr && std::string_view(version).size() > 3;
    constexpr std::size_t requireSlot = 1;
    using Require = const char*(Tcl_Interp*, const char*, const char*, int, void*);
    return reinterpret_cast<Require*>(slots[requireSlot])(interp, "Tcl", version,
                                                          (isExact & 1) && hasPatchLevel, nullptr);
}
