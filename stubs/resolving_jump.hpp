// Assembly that asks a C++ function where a call is to go, and then jumps there with the caller's
// arguments as they were. It is for a template of `asm` that has operands, hence the doubled %.
//
// The function's one argument comes from the register that is free at every call: r11 on x86-64,
// and x16 on AArch64.
#pragma once

#if defined(__x86_64__)
// rax must be kept too, because it counts the vector arguments of a variadic function.
#define TCLSHIM_RESOLVING_JUMP(resolve)                                                            \
    ".irp r, rdi, rsi, rdx, rcx, r8, r9, rax; push %%\\r; .endr\n"                                 \
    "sub $128, %%rsp\n"                                                                            \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; movaps %%xmm\\n, 16 * \\n(%%rsp); .endr\n"                    \
    "mov %%r11, %%rdi; call " #resolve "; mov %%rax, %%r11\n"                                      \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; movaps 16 * \\n(%%rsp), %%xmm\\n; .endr\n"                    \
    "add $128, %%rsp\n"                                                                            \
    ".irp r, rax, r9, r8, rcx, rdx, rsi, rdi; pop %%\\r; .endr\n"                                  \
    "jmp *%%r11\n"
#else
#define TCLSHIM_RESOLVING_JUMP(resolve)                                                            \
    "sub sp, sp, 208; str x30, [sp, 192]\n"                                                        \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; str q\\n, [sp, 16 * \\n]; str x\\n, [sp, 128 + 8 * \\n]\n"    \
    ".endr; mov x0, x16; bl " #resolve "; mov x16, x0\n"                                           \
    ".irp n, 0, 1, 2, 3, 4, 5, 6, 7; ldr q\\n, [sp, 16 * \\n]; ldr x\\n, [sp, 128 + 8 * \\n]\n"    \
    ".endr; ldr x30, [sp, 192]; add sp, sp, 208; br x16\n"
#endif
