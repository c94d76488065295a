// Takes the place of libtcl8.6.so: every function that it exports, as a jump through an array.
// stubs/stand_in/interface.hpp says who fills that.

#include "stubs/resolving_jump.hpp"
#include "stubs/stand_in/interface.hpp"

extern "C" [[gnu::visibility("hidden")]] void tclshimUnresolved();

namespace {

using tclshim::abi::Table;
using Slots = std::array<tclshim::abi::Function, tclshim::stubs::entryCount>;

constexpr Slots unresolvedSlots() {
    Slots all{};
    all.fill(tclshimUnresolved);
    return all;
}

constexpr std::size_t firstRowOf(Table wanted) {
    std::size_t row = 0;
    for (const Table table : tclshim::abi::allTables) {
        row += table < wanted ? tclshim::abi::sizeOf(table) : 0;
    }
    return row;
}

constexpr char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+/";

/// The value of each digit, by its distance from '('. It is 255 for any other character.
using DigitValues = std::array<unsigned char, 88>;

constexpr DigitValues valuesOfDigits() {
    DigitValues values{};
    values.fill(255);
    for (unsigned char value = 0; digits[value] != '\0'; ++value) {
        values[digits[value] - '('] = value;
    }
    return values;
}

} // namespace

#pragma GCC visibility push(default)
extern "C" {

constinit Slots tclshimStandInSlots = unresolvedSlots();

// Tcl 8.6 exports these tables of its libtommath.
extern const char* const mp_s_rmap = digits;
extern const DigitValues mp_s_rmap_reverse = valuesOfDigits();
extern const std::size_t mp_s_rmap_reverse_sz = sizeof(DigitValues);
}
#pragma GCC visibility pop

asm(".globl slots; .hidden slots; .set slots, tclshimStandInSlots");

namespace {

#if defined(__x86_64__)
#define TCLSHIM_LANDING "endbr64\n"
#define TCLSHIM_JUMP "lea slots + %c0(%%rip), %%r11; jmp *(%%r11)"
#else
#define TCLSHIM_LANDING "hint 34\n"
#define TCLSHIM_JUMP                                                                               \
    "adrp x16, slots + %c0; add x16, x16, :lo12:slots + %c0; ldr x17, [x16]; br x17"
#endif

// The internal table repeats some public names. The first, which is the public one, wins.
#define TCLSHIM_ENTRY(name, entry)                                                                 \
    asm(".ifndef " name "; .pushsection .text.exports, \"ax\", %%progbits\n"                       \
        ".globl " name "; .type " name ", %%function; " name ": " TCLSHIM_LANDING TCLSHIM_JUMP     \
        "\n.popsection; .endif"                                                                    \
        :                                                                                          \
        : "i"(offsetOf<(entry)>));

template <std::size_t entry>
constexpr std::size_t offsetOf = entry * sizeof(void*);

// Assembly outside a function takes no operands, so this one exists only to pass the constants.
[[gnu::used]] void emitExports() { // NOLINT(readability-function-size): a statement for each row.
    asm(".pushsection .text.exports, \"ax\", %%progbits\n"
        ".globl tclshimUnresolved; .hidden tclshimUnresolved; tclshimUnresolved: " TCLSHIM_LANDING
            TCLSHIM_RESOLVING_JUMP(tclshimResolveEntry) ".popsection" ::);

#define TCLSHIM_PRIVATE(number, name)                                                              \
    TCLSHIM_ENTRY(#name, firstRowOf(Table::TCLSHIM_TABLE) + (number))
#define TCLSHIM_SLOT(number, name, ...)                                                            \
    TCLSHIM_ENTRY(#name, firstRowOf(Table::TCLSHIM_TABLE) + (number))
#define TCLSHIM_WITHOUT_87
#include "abi/slots/rows.hpp"

#define TCLSHIM_IF_IN_86_false(name)
#define TCLSHIM_IF_IN_86_true(name) TCLSHIM_ENTRY(name, tclshim::stubs::entryOfExport(name))
#define TCLSHIM_EXPORT(name, isIn8, ...) TCLSHIM_IF_IN_86_##isIn8(#name)
#include "abi/slots/exports.def"
}

} // namespace
