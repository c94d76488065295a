#include "stubs/detour.hpp"

#include "abi/registry.hpp"
#include "stubs/resolving_jump.hpp"

namespace tclshim::stubs {
namespace {

constexpr std::size_t detourSize = 16;

#if defined(__x86_64__)
#define TCLSHIM_DETOUR "endbr64; mov $tclshimRow, %%r11d; jmp tclshimDetourCommon\n"
#else
// `hint 34` is the landing pad for branch target identification.
#define TCLSHIM_DETOUR "hint 34; mov w16, tclshimRow; b tclshimDetourCommon\n"
#endif

// Assembly outside a function takes no operands, so this one exists only to pass the constants.
[[gnu::used]] void emitDetours() {
    asm(".pushsection .text.tclshimDetours, \"ax\", %%progbits\n"
        "tclshimDetourCommon:\n" TCLSHIM_RESOLVING_JUMP(
            tclshimResolveDetour) ".balign %c1\n"
                                  ".globl tclshimDetours; .hidden tclshimDetours; tclshimDetours:\n"
                                  ".set tclshimRow, 0; .rept %c0\n" TCLSHIM_DETOUR
                                  ".balign %c1; .set tclshimRow, tclshimRow + 1; .endr\n"
                                  ".popsection"
        :
        : "i"(abi::rowCount), "i"(detourSize));
}

} // namespace

extern "C" [[gnu::visibility("hidden")]] char tclshimDetours[];

abi::Function detourFor(std::size_t row) {
    return reinterpret_cast<abi::Function>(tclshimDetours + row * detourSize);
}

} // namespace tclshim::stubs
