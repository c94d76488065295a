// Control flow and data flow. The comments on the code give offsets from its start, in decimal.

#include "analysis/flow/blocks.hpp"
#include "analysis/flow/data_flow.hpp"
#include "tests/analysis/test_library.hpp"

#include <gtest/gtest.h>

#include <set>

namespace tclshim::analysis::test {
namespace {

/// The offset of each block, followed by those of its predecessors: "0 4<0 9<0<4".
std::string blocksOf(const TestLibrary& library) {
    const Image image = imageOf(library.bytes());
    const Program program(image);
    const ControlFlow flow = findControlFlow(program, processorOf(image).disassemble(program));
    std::string text;
    for (BlockId id = 0; id < flow.blocks.size(); ++id) {
        text += (id == 0 ? "" : " ") + std::to_string(flow.starts[id] - codeAt);
        text += flow.blocks[id].isCalled ? "(called)" : "";
        text += flow.blocks[id].isSwitch ? "(switch)" : "";
        for (const BlockId from :
             std::set(flow.predecessors[id].begin(), flow.predecessors[id].end())) {
            text += '<' + std::to_string(flow.starts[from] - codeAt);
        }
    }
    return text;
}

TEST(ControlFlow, JoinsTheArmsOfABranch) {
    // 0: je 6; 2: xor eax, eax; jmp 8; 6: mov eax, edi; 8: ret
    EXPECT_EQ(blocksOf({"7404 31c0 eb02 89f8 c3"}), "0 2<0 6<0 8<2<6");
}

TEST(ControlFlow, FindsALoopAndACalledFunction) {
    // 0: xor ebx, ebx; 2: call 10; jne 2; 9: ret; 10: ret
    EXPECT_EQ(blocksOf({"31db e803000000 75f9 c3 c3"}), "0 2<0<2 9<2 10(called)");
}

TEST(ControlFlow, DoesNotFallThroughACallThatNeverReturns) {
    const std::string code = "7406 ff15f80f0000 c3"; // 0: je 8; 2: call the import; 8: ret
    EXPECT_EQ(blocksOf({code, {"puts"}}), "0 2<0 8<0<2");
    EXPECT_EQ(blocksOf({code, {"abort"}}), "0 2<0 8<0");
}

TEST(ControlFlow, FollowsAJumpTable) {
    EXPECT_EQ(blocksOf({.code = "488d15f9f7ffff" // 0: lea rdx, [the table]
                                "486304ba"       // movsxd rax, [rdx+rdi*4]
                                "4801d0"         // add rax, rdx
                                "ffe0"           // jmp rax
                                "c3 c3 c3",      // 16, 17 and 18: ret
                        .constants = "10080000 12080000"}),
              "0(switch) 16<0 17 18<0");
}

Graph graphOf(const TestLibrary& library) {
    const Image image = imageOf(library.bytes());
    return traceDataFlow(Program(image));
}

using Numbers = std::set<std::int32_t>;

/// The constants that a value may be, with -1 for anything else.
Numbers numbersIn(const Graph& graph, Value value) {
    Numbers numbers;
    for (const Value origin : graph.originsOf(value)) {
        numbers.insert(origin.isNumber() ? origin.offset : -1);
    }
    return numbers;
}

/// The constants that the first argument of the code's last call may be.
Numbers lastArgumentOf(const std::string& code) {
    const Graph graph = graphOf({code});
    return numbersIn(graph, graph.calls.at(graph.calls.size() - 1).arguments[0]);
}

TEST(DataFlow, FollowsAChainOfLoadsFromAParameter) {
    const Graph graph = graphOf({"488b4718 ff6010"}); // mov rax, [rdi+24]; jmp [rax+16]
    const NodeId parameter = graph.parameterOf(codeAt, 0);
    EXPECT_EQ(graph.nodes[parameter].kind, Node::Kind::parameter);
    ASSERT_EQ(graph.accesses.size(), 2U);
    EXPECT_EQ(graph.accesses[0].pointer, (Value{parameter, 24}));
    EXPECT_EQ(graph.accesses[1].pointer, graph.accesses[0].value + 16);
    ASSERT_EQ(graph.calls.size(), 1U);
    EXPECT_EQ(graph.calls[0].callee, graph.accesses[1].value);
    EXPECT_TRUE(graph.isComplete);
}

TEST(DataFlow, MergesTheValuesOfTwoPaths) {
    // mov edi, 1; je over the next; mov edi, 2; call rax
    EXPECT_EQ(lastArgumentOf("bf01000000 7405 bf02000000 ffd0"), (Numbers{1, 2}));
}

TEST(DataFlow, RemovesAMergeOfOneValue) {
    // mov edi, 7; a loop of "xor eax, eax; jne back"; call rax
    EXPECT_EQ(graphOf({"bf07000000 31c0 75fc ffd0"}).calls.at(0).arguments[0],
              (Value{zeroNode, 7}));
}

TEST(DataFlow, FollowsAValueThroughTheStack) {
    // sub rsp, 24; mov qword [rsp+8], 5; push rax; mov rdi, [rsp+16]; call rax
    EXPECT_EQ(lastArgumentOf("4883ec18 48c744240805000000 50 488b7c2410 ffd0"), Numbers{5});
}

TEST(DataFlow, FollowsAValueThroughAGlobalVariable) {
    // mov qword [dataAt], 9; mov rdi, [dataAt]; call rax
    EXPECT_EQ(lastArgumentOf("48c705f50f000009000000 488b3dee0f0000 ffd0"), Numbers{9});
}

TEST(DataFlow, KeepsOnlyCalleeSavedRegistersAcrossAnUnknownCall) {
    // mov ebx, 3; call rax; mov rdi, rbx; call rax. Then the same with ecx.
    EXPECT_EQ(lastArgumentOf("bb03000000 ffd0 4889df ffd0"), Numbers{3});
    EXPECT_EQ(lastArgumentOf("b903000000 ffd0 4889cf ffd0"), Numbers{-1});
}

TEST(DataFlow, FollowsAnArgumentIntoALocalFunctionAndBack) {
    EXPECT_EQ(lastArgumentOf("bf04000000 e806000000" // mov edi, 4; call 16
                             "4889c7 ffd3 c3"        // mov rdi, rax; call rbx; ret
                             "488d4702 c3"),         // 16: lea rax, [rdi+2]; ret
              Numbers{6});
}

TEST(DataFlow, SeesWhatACallLeavesInALocalVariable) {
    // sub rsp, 8; mov rsi, rsp; call rax; mov rdi, [rsp]; call rax
    const Graph graph = graphOf({"4883ec08 4889e6 ffd0 488b3c24 ffd0"});
    ASSERT_EQ(graph.calls.size(), 2U);
    EXPECT_EQ(graph.kindOf(graph.calls[1].arguments[0]), Node::Kind::output);
    EXPECT_EQ(graph.calls[1].arguments[0].node, graph.outputOf(graph.calls[0], 1));
}

TEST(DataFlow, MeasuresABlockThatIsFilled) {
    const Graph graph = graphOf({"b905000000 f348ab c3"}); // mov ecx, 5; rep stosq; ret
    ASSERT_FALSE(graph.accesses.empty());
    EXPECT_EQ(graph.accesses.back().pointer, Value{graph.parameterOf(codeAt, 0)});
    EXPECT_EQ(graph.accesses.back().width, 40);
    EXPECT_TRUE(graph.accesses.back().isStore);
}

} // namespace
} // namespace tclshim::analysis::test
