// The steps that x86-64 instructions are translated to.

#include "analysis/x86_64/x86_64.hpp"
#include "tests/analysis/test_library.hpp"

#include <gtest/gtest.h>

namespace tclshim::analysis::test {
namespace {

std::string registerName(Register which) {
    constexpr std::array names{"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi"};
    if (which >= x86_64::firstLane) {
        return "lane" + std::to_string(which - x86_64::firstLane);
    }
    return which < names.size() ? names[which] : "r" + std::to_string(which);
}

std::string describe(const Listing& listing, const Operand& operand) {
    std::ostringstream text;
    switch (operand.kind) {
    case Operand::Kind::unknown:
        return "?";
    case Operand::Kind::inRegister:
        return registerName(operand.base);
    case Operand::Kind::number:
        return std::to_string(operand.value);
    case Operand::Kind::memory:
        text << '[' << (operand.base == noRegister ? "" : registerName(operand.base));
        if (operand.index != noRegister) {
            text << '+' << registerName(operand.index) << '*' << (1 << operand.shift);
        }
        text << std::showpos << operand.value << ']';
        break;
    case Operand::Kind::global:
        text << "[0x" << std::hex << listing.pointers[operand.value].target + operand.shift << ']';
        break;
    case Operand::Kind::address:
        text << "&0x" << std::hex << listing.pointers[operand.value].target;
        break;
    case Operand::Kind::code:
        text << "0x" << std::hex << operand.value;
        break;
    }
    return text.str();
}

/// The steps of some code. One that moves data is written as "ACTION/WIDTH TO FROM".
std::string decoded(const std::string& code) {
    constexpr std::array actions{"move", "locate", "add",    "select", "compare", "repeat",
                                 "call", "jump",   "branch", "leave",  "stop"};
    const Image image = imageOf(TestLibrary{code}.bytes());
    const Listing listing = x86_64::disassemble(Program(image));
    std::string text;
    for (const Step& step : listing.steps) {
        text += text.empty() ? "" : "; ";
        text += actions[static_cast<std::size_t>(step.action)];
        if (step.action < Step::Action::call) {
            text += '/' + std::to_string(step.width) + ' ' + describe(listing, step.to);
        }
        if (step.action < Step::Action::leave) {
            text += ' ' + describe(listing, step.from);
        }
    }
    return text;
}

TEST(Decoder, TranslatesMoves) {
    EXPECT_EQ(decoded("488b4718"), "move/8 rax [rdi+24]");         // mov rax, [rdi+24]
    EXPECT_EQ(decoded("0fb607"), "move/1 rax [rdi+0]");            // movzx eax, byte [rdi]
    EXPECT_EQ(decoded("4c8d44f7f8"), "locate/8 r8 [rdi+rsi*8-8]"); // lea r8, [rdi+rsi*8-8]
    EXPECT_EQ(decoded("488b05f90f0000"), "move/8 rax [0x2000]");   // mov rax, [rip+0xff9]
    EXPECT_EQ(decoded("64488b042528000000"), "move/8 rax ?");      // mov rax, fs:[0x28]
    EXPECT_EQ(decoded("480f44c7"), "select/8 rax rdi");            // cmove rax, rdi
}

TEST(Decoder, KnowsTheIdiomsOfCompilers) {
    EXPECT_EQ(decoded("31c0"), "move/4 rax 0");                // xor eax, eax
    EXPECT_EQ(decoded("4883c8ff"), "move/8 rax -1");           // or rax, -1
    EXPECT_EQ(decoded("4883ec18"), "add/8 rsp -24");           // sub rsp, 24
    EXPECT_EQ(decoded("48c1e003"), "locate/8 rax [+rax*8+0]"); // shl rax, 3
    EXPECT_EQ(decoded("4885ff"), "compare/8 rdi 0");           // test rdi, rdi
    EXPECT_EQ(decoded("f348ab"), "repeat/8 [rdi+0] rax");      // rep stosq
}

TEST(Decoder, FollowsAPopOnlyStraightAfterItsPush) {
    // push 5; pop rdi
    EXPECT_EQ(decoded("6a05 5f"),
              "move/8 [rsp-8] 5; add/8 rsp -8; move/8 rdi [rsp+0]; add/8 rsp 8");
    EXPECT_EQ(decoded("5b"), "move/8 rbx ?; add/8 rsp 8"); // pop rbx
}

TEST(Decoder, SplitsAVectorIntoTwoPointers) {
    // movups [rdi+24], xmm1
    EXPECT_EQ(decoded("0f114f18"), "move/8 [rdi+32] lane3; move/8 [rdi+24] lane2");
    // punpcklqdq xmm0, xmm1
    EXPECT_EQ(decoded("660f6cc1"), "move/8 lane1 lane2; move/8 lane0 lane0");
    // movups xmm0, [rdi]; movq rax, xmm0; ret. The upper lane is never read.
    EXPECT_EQ(decoded("0f1007 66480f7ec0 c3"),
              "move/8 lane1 ?; move/8 lane0 [rdi+0]; move/8 rax lane0; leave");
}

TEST(Decoder, KeepsOnlyTheEffectsOfOtherInstructions) {
    EXPECT_EQ(decoded("480faf07"),
              "compare/8 ? rax; compare/8 ? [rdi+0]; move/8 rax ?"); // imul rax, [rdi]
    EXPECT_EQ(decoded("90"), "");                                    // nop
}

TEST(Decoder, TranslatesControlAndGoesOnAfterAnInvalidByte) {
    // je +0; call [rax+16]; an invalid byte; ud2; ret
    EXPECT_EQ(decoded("7400 ff5010 06 0f0b c3"), "branch 0x1002; call [rax+16]; stop; stop; leave");
}

TEST(Decoder, SeesThroughThePltInBothDirections) {
    const Image image = imageOf(TestLibrary{
        "e800000000"   // 0:  call 5
        "ff25f50f0000" // 5:  jmp [the GOT entry of puts]
        "e8f5ffffff",  // 11: call 5
        {"puts"}}.bytes());
    const Program program(image);
    const Listing listing = x86_64::disassemble(program);
    ASSERT_EQ(listing.steps.size(), 3U);
    for (const Step& step : listing.steps) {
        EXPECT_EQ(step.from.kind, Operand::Kind::code);
        EXPECT_EQ(program.importAt(step.from.value), "puts");
    }
}

} // namespace
} // namespace tclshim::analysis::test
