// The emulator, on x86-64 code. Each run starts with 100 in rdi, and all else but rsp unknown.

#include "analysis/x86_64/x86_64.hpp"
#include "tests/analysis/test_library.hpp"

#include <gtest/gtest.h>

namespace tclshim::analysis::test {
namespace {

/// Holds 42 at the address 124, and is unknown elsewhere.
struct OneWord final : Memory {
    Word read(Word base, std::int64_t offset, unsigned) override {
        return base && *base + offset == 124 ? Word(42) : Word();
    }
};

struct Emulation {
    /// Runs each instruction in turn, and takes no jump.
    explicit Emulation(std::string_view digits) {
        const std::string code = fromHex(digits);
        OneWord memory;
        while (machine.programCounter < code.size() && last.kind != Transfer::Kind::stop) {
            last = machine.step(std::string_view(code).substr(machine.programCounter), memory);
        }
    }

    Machine machine{x86_64::processor, 0, 100};
    Transfer last;
};

Word raxAfter(std::string_view code) {
    return Emulation(code).machine.registers[x86_64::rax].whole();
}

/// The letters of the flags that are set: zero, sign, carry and overflow.
std::string flagsAfter(std::string_view code) {
    const std::optional<Machine::Flags> flags = Emulation(code).machine.flags;
    if (!flags) {
        return "unknown";
    }
    return std::string(flags->zero ? "z" : "") + (flags->sign ? "s" : "") +
           (flags->carry ? "c" : "") + (flags->overflow ? "o" : "");
}

/// Those of the 16 conditional jumps that are taken after the code.
std::string jumpsTakenAfter(const std::string& code) {
    constexpr std::array names{"o", "no", "b", "ae", "e", "ne", "be", "a",
                               "s", "ns", "p", "np", "l", "ge", "le", "g"};
    std::string taken;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (Emulation(code + '7' + "0123456789abcdef"[i] + "00").last.isTaken == true) {
            taken += std::string(taken.empty() ? "" : " ") + names[i];
        }
    }
    return taken;
}

TEST(Emulator, SetsTheFlags) {
    EXPECT_EQ(flagsAfter("83ff64"), "z");          // cmp edi, 100
    EXPECT_EQ(flagsAfter("83ff65"), "sc");         // cmp edi, 101
    EXPECT_EQ(flagsAfter("83ff63"), "");           // cmp edi, 99
    EXPECT_EQ(flagsAfter("b07f 0401"), "so");      // mov al, 127; add al, 1
    EXPECT_EQ(flagsAfter("b0ff 0401"), "zc");      // mov al, 255; add al, 1
    EXPECT_EQ(flagsAfter("b080 2c01"), "o");       // mov al, -128; sub al, 1
    EXPECT_EQ(flagsAfter("40f6c703"), "z");        // test dil, 3
    EXPECT_EQ(flagsAfter("31c0 39f7"), "unknown"); // xor eax, eax; cmp edi, esi
    EXPECT_EQ(flagsAfter("31c0 d1e7"), "unknown"); // xor eax, eax; shl edi, 1
}

TEST(Emulator, DecidesEachConditionButParity) {
    EXPECT_EQ(jumpsTakenAfter("83ff64"), "no ae e be ns ge le");    // cmp edi, 100
    EXPECT_EQ(jumpsTakenAfter("83ff65"), "no b ne be s l le");      // cmp edi, 101
    EXPECT_EQ(jumpsTakenAfter("83ffff"), "no b ne be ns ge g");     // cmp edi, -1
    EXPECT_EQ(jumpsTakenAfter("b080 3c01"), "o ae ne a ns l le");   // mov al, -128; cmp al, 1
    EXPECT_EQ(Emulation("83ff64 7a00").last.isTaken, std::nullopt); // cmp edi, 100; jp
    EXPECT_EQ(Emulation("39f7 7400").last.isTaken, std::nullopt);   // cmp edi, esi; je
}

TEST(Emulator, WritesPartsOfARegister) {
    const std::string allOnes = "48c7c0ffffffff";                      // mov rax, -1
    EXPECT_EQ(raxAfter(allOnes + "b012"), 0xFFFF'FFFF'FFFF'FF12U);     // mov al, 0x12
    EXPECT_EQ(raxAfter(allOnes + "b412"), 0xFFFF'FFFF'FFFF'12FFU);     // mov ah, 0x12
    EXPECT_EQ(raxAfter(allOnes + "66b83412"), 0xFFFF'FFFF'FFFF'1234U); // mov ax, 0x1234
    EXPECT_EQ(raxAfter(allOnes + "89c0"), 0xFFFF'FFFFU);               // mov eax, eax
    EXPECT_EQ(raxAfter("b080 480fbec0"), 0xFFFF'FFFF'FFFF'FF80U); // mov al, -128; movsx rax, al
}

TEST(Emulator, KnowsAPartOfAnUnknownRegister) {
    EXPECT_EQ(raxAfter("b007"), std::nullopt);       // mov al, 7
    EXPECT_EQ(raxAfter("b007 0fb6c0"), 7U);          // mov al, 7; movzx eax, al
    EXPECT_EQ(raxAfter("83ff64 0f94c0 0fb6c0"), 1U); // cmp edi, 100; sete al; movzx eax, al
}

TEST(Emulator, SpreadsWhatIsUnknown) {
    EXPECT_EQ(raxAfter("89f8 01f0"), std::nullopt);         // mov eax, edi; add eax, esi
    EXPECT_EQ(raxAfter("89f8 0fafc7"), std::nullopt);       // mov eax, edi; imul eax, edi
    EXPECT_EQ(raxAfter("29c0"), 0U);                        // sub eax, eax
    EXPECT_EQ(raxAfter("89f8 0f44c7"), 100U);               // mov eax, edi; cmove eax, edi
    EXPECT_EQ(raxAfter("b801000000 0f44c7"), std::nullopt); // mov eax, 1; cmove eax, edi
}

TEST(Emulator, ReadsWhatItStoredOrElseAsks) {
    EXPECT_EQ(raxAfter("488b4718"), 42U);                  // mov rax, [rdi+24]
    EXPECT_EQ(raxAfter("488b4720"), std::nullopt);         // mov rax, [rdi+32]
    EXPECT_EQ(raxAfter("48897f18 488b4718"), 100U);        // mov [rdi+24], rdi; mov rax, [rdi+24]
    EXPECT_EQ(raxAfter("57 58"), 100U);                    // push rdi; pop rax
    EXPECT_EQ(raxAfter("57 c644240300 58"), std::nullopt); // push rdi; mov byte [rsp+3], 0; pop rax
}

TEST(Emulator, ReportsTransfersOfControl) {
    const Transfer call = Emulation("ff5718").last; // call [rdi+24]
    EXPECT_EQ(call.kind, Transfer::Kind::call);
    EXPECT_EQ(call.target, 42U);
    EXPECT_EQ(Emulation("eb10").last.target, 18U); // jmp 16 bytes on
    EXPECT_EQ(Emulation("c3").last.kind, Transfer::Kind::leave);
    EXPECT_EQ(Emulation("0f0b").last.kind, Transfer::Kind::stop);
}

TEST(Emulator, ForgetsWhatASkippedCallMayChange) {
    Machine machine = Emulation("89fb 48893f 31c0").machine; // mov ebx, edi; mov [rdi], rdi; xor
    const auto isAnything = [](Word) { return true; };
    EXPECT_TRUE(machine.hasStored(isAnything));
    const std::uint64_t before = machine.digest();
    machine.skipCall();
    EXPECT_EQ(machine.registers[x86_64::rbx].whole(), 100U);
    EXPECT_EQ(machine.registers[x86_64::rax].whole(), std::nullopt);
    EXPECT_EQ(machine.arguments()[0], std::nullopt);
    EXPECT_FALSE(machine.flags.has_value());
    EXPECT_FALSE(machine.hasStored(isAnything));
    EXPECT_NE(machine.digest(), before);
}

} // namespace
} // namespace tclshim::analysis::test
