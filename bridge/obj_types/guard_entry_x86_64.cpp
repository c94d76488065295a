// tclshimGuardEntry for x86-64. guard_calls.hpp gives its contract.

#include <cpuid.h>

extern "C" {
/// Whether the system has vector registers that only the instruction xsave can save.
[[gnu::used]] extern const bool tclshimHasXsave = [] {
    unsigned features = 0;
    unsigned other = 0;
    return __get_cpuid(1, &other, &other, &features, &other) != 0 && (features & bit_OSXSAVE) != 0;
}();
}

// lahf and seto save the flags several times faster than pushf does. The state that xsave is asked
// for, from x87 to AVX-512, takes 2688 bytes, and its header of 64 bytes must start as zeros.
asm(R"(
    .pushsection .text.tclshimGuardEntry, "ax", @progbits
    .globl tclshimGuardEntry
    .hidden tclshimGuardEntry
    .type tclshimGuardEntry, @function
    .p2align 4
tclshimGuardEntry:
    endbr64
    push %rbp
    mov %rsp, %rbp
    push %rax
    lahf
    seto %al
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    and $-16, %rsp
    lea 16(%rbp), %rdi
    call tclshimAnswerGuard
    test %rax, %rax
    jnz 2f
1:  lea -80(%rbp), %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop %\register
    .endr
    add $127, %al
    sahf
    pop %rax
    pop %rbp
    ret

2:  mov %rax, %rdi
    sub $2688, %rsp
    and $-64, %rsp
    cmpb $0, tclshimHasXsave(%rip)
    je 3f
    .irp offset, 512, 520, 528, 536, 544, 552, 560, 568
    movq $0, \offset(%rsp)
    .endr
    mov $0xE7, %eax
    xor %edx, %edx
    xsave64 (%rsp)
    call tclshimStoreShadow
    mov $0xE7, %eax
    xor %edx, %edx
    xrstor64 (%rsp)
    jmp 1b

3:  fxsave64 (%rsp)
    call tclshimStoreShadow
    fxrstor64 (%rsp)
    jmp 1b
    .size tclshimGuardEntry, . - tclshimGuardEntry
    .popsection
)");
