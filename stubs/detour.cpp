#include "stubs/detour.hpp"

#include "abi/registry.hpp"

namespace tclshim::stubs {
namespace {

constexpr std::size_t detourSize = 16;

#if defined(__x86_64__)
// The calling convention leaves r11 free at a call. rax must be kept, because it counts the vector
// arguments of a variadic function.
#define TCLSHIM_DETOUR "endbr64; mov $tclshimRow, %%r11d; jmp tclshimDetourCommon\n"
#define TCLSHIM_DETOUR_COMMON                                                                      \
    ".irp r, rdi, rsi, rdx, rcx, r8, r9, rax; push %%\\r; .endr\n"                                 \
    "sub $128, %%rsp\n"                                                                            \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; movaps %%xmm\\n, 16 * \\n(%%rsp); .endr\n"                    \
    "mov %%r11d, %%edi; call tclshimResolveDetour; mov %%rax, %%r11\n"                             \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; movaps 16 * \\n(%%rsp), %%xmm\\n; .endr\n"                    \
    "add $128, %%rsp\n"                                                                            \
    ".irp r, rax, r9, r8, rcx, rdx, rsi, rdi; pop %%\\r; .endr\n"                                  \
    "jmp *%%r11\n"
#else
// x16 is free at a call. `hint 34` is the landing pad for branch target identification.
#define TCLSHIM_DETOUR "hint 34; mov w16, tclshimRow; b tclshimDetourCommon\n"
#define TCLSHIM_DETOUR_COMMON                                                                      \
    "sub sp, sp, 208; str x30, [sp, 192]\n"                                                        \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; str q\\n, [sp, 16 * \\n]; str x\\n, [sp, 128 + 8 * \\n]\n"    \
    ".endr; mov w0, w16; bl tclshimResolveDetour; mov x16, x0\n"                                   \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; ldr q\\n, [sp, 16 * \\n]; ldr x\\n, [sp, 128 + 8 * \\n]\n"    \
    ".endr; ldr x30, [sp, 192]; add sp, sp, 208; br x16\n"
#endif

// Assembly outside a function takes no operands, so this one exists only to pass the constants.
[[gnu::used]] void emitDetours() {
    asm(".pushsection .text.tclshimDetours, \"ax\", %%progbits\n"
        "tclshimDetourCommon:\n" TCLSHIM_DETOUR_COMMON ".balign %c1\n"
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
