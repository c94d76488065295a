// Compares the answers of tclshim's string functions with those of real Tcls: answers that were
// recorded earlier, and answers that the Tcls give now to random input.

#include "tests/support/oracle.hpp"
#include "tests/support/samples.hpp"

#include <gtest/gtest.h>
#include <utf8proc.h>

#include <fstream>
#include <sstream>

namespace tclshim::test {
namespace {

std::vector<std::string> fieldsOf(const std::string& line) {
    std::vector<std::string> fields;
    std::istringstream stream(line);
    for (std::string field; std::getline(stream, field, '\t');) {
        fields.push_back(field);
    }
    return fields;
}

/// The cases of `tclshim conform` record the answers of Debian's Tcl 8.6.13, 8.6.16 and 9.0.1. An
/// answer of "-" means that those Tcls disagree or crash, and then tclshim only has to survive the
/// call.
TEST(Recorded, EveryRowHolds) {
    std::ifstream rows(requiredVariable("TCLSHIM_SOURCE_DIR") + "/tools/conform/cases/strings.tsv");
    std::string line;
    std::getline(rows, line);
    int count = 0;
    for (; std::getline(rows, line); ++count) {
        const std::vector<std::string> row = fieldsOf(line);
        const auto [function, width] = publicSlot(std::stoi(row.at(0)));
        if (width == Width::utf16 && !TCLSHIM_COMPAT16) {
            continue;
        }
        const std::string answer =
            perform(StringSlots::ofShim(width), parseCall(function, row.at(2)));
        std::string expected = row.at(4);
        if (expected.starts_with("b:")) {
            expected = hexOf(joinedSurrogates(parseCall(function, expected).texts[0]));
        }
        const bool isOnlyForTcl9 = row.at(3) == "surrogate" && row.at(5) == "9.0";
        if (expected != "-" && (!isOnlyForTcl9 || hostTcl().isTcl9())) {
            EXPECT_EQ(answer, expected) << line;
        }
    }
    EXPECT_EQ(count, 6842);
}

void compareSamples(Width width, Fn function) {
    constexpr int rounds = 400;
    Sampler sampler(static_cast<unsigned>(function));
    int compared = 0;
    for (int round = 0; round < rounds; ++round) {
        for (const TextKind kind : textKinds) {
            const Call call = sampler.call(function, width, kind);
            const std::string answer = perform(StringSlots::ofShim(width), call);
            if (const std::optional<std::string> expected = expectedAnswer(width, call)) {
                ASSERT_EQ(answer, *expected)
                    << describe(call) << " in units of " << static_cast<int>(width) << " bytes";
                ++compared;
            }
        }
    }
    EXPECT_GT(compared, 3 * rounds) << nameOf(function);
}

TEST(Sampled, EveryFunctionAnswersAsTheRealTclOfItsWidth) {
    for (const Width width : widths) {
        for (const Fn function : textFunctions(width)) {
            compareSamples(width, function);
        }
    }
}

/// What the class or case function in `slot` should return for `c`, given that it returned
/// `answer`. That is normally Tcl 9's answer. On a Tcl 8.6 host there are two exceptions, because
/// the Tcls may have different versions of Unicode. A character that is newer than both the host
/// and utf8proc gets 8.6's answer, or above U+FFFF the answer for an unassigned code point. A
/// letter whose properties a later Unicode has changed also gets 8.6's answer.
int expectedForCharacter(int slot, int c, int answer) {
    constexpr int sharpS = 0xDF; // Only Tcl 9.1 gives it a capital.
    constexpr int isAlphaSlot = 346;
    const auto in86 = [c](int number) { return callSlot(tcl86().slot(number), c) & 0xFFFF; };
    const auto isNewerThanSource = [](int character) {
        return utf8proc_category(character) == UTF8PROC_CATEGORY_CN;
    };
    const bool isMap = slot <= 323;
    const int expected = c == sharpS ? in86(slot) : callSlot(tcl9().slot(slot), c);
    if (answer == expected || hostTcl().isTcl9()) {
        return expected;
    }
    const bool isNewer = isNewerThanSource(isMap && !isNewerThanSource(c) ? expected : c);
    if (c <= 0xFFFF) {
        return isNewer || in86(isAlphaSlot) != 0 ? in86(slot) : expected;
    }
    const int unassigned = isMap ? c : 0;
    return isNewer ? unassigned : expected;
}

TEST(Characters, EveryCodePointHasTheClassesAndCasesOfTheNewestSource) {
    for (const int slot : {321, 322, 323, 345, 346, 347, 348, 349, 350, 351, 372, 373, 374, 375}) {
        const abi::Function ours = shimSlot(abi::Table::core, slot);
        const abi::Function newer = tcl9().slot(slot);
        for (int c = 0; c <= 0x10FFFF; ++c) {
            const int answer = callSlot(ours, c);
            if (const int expected = expectedForCharacter(slot, c, answer); answer != expected) {
                FAIL() << "slot " << slot << " gives " << answer << " for " << c << ", not "
                       << expected;
            }
        }
        for (const int odd : {-1, -191, 0x110000, 0x110041, 0x200041, INT_MAX, INT_MIN}) {
            EXPECT_EQ(callSlot(ours, odd), callSlot(newer, odd)) << slot << ' ' << odd;
        }
    }
}

} // namespace
} // namespace tclshim::test
