// tclshim's answers against those of real Tcls: recorded ones, and live ones on sampled input.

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

/// The cases of `tclshim conform` hold the answers of Debian's Tcl 8.6.13, 8.6.16 and 9.0.1.
/// Where the answer is "-" they disagree or crash, and the call need only be safe.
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
            expected = hexOf(joinedHalves(parseCall(function, expected).texts[0]));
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

/// Tcl 9 is the authority. On an 8.6 host, the few characters that are newer than both that host
/// and utf8proc get the answer of 8.6, or above U+FFFF that of an unassigned code point. So do the
/// letters that a later Unicode has changed, where the two Tcls have different Unicodes.
TEST(Characters, EveryCodePointHasTheClassesAndCasesOfTheNewestSource) {
    const auto isNewerThanSource = [](int c) {
        return utf8proc_category(c) == UTF8PROC_CATEGORY_CN;
    };
    const auto isLetterOf86 = [](int c) {
        constexpr int isAlphaSlot = 346;
        return c <= 0xFFFF && callSlot(tcl86().slot(isAlphaSlot), c) != 0;
    };
    for (const int slot : {321, 322, 323, 345, 346, 347, 348, 349, 350, 351, 372, 373, 374, 375}) {
        const bool isMap = slot <= 323;
        const abi::Function ours = shimSlot(abi::Table::core, slot);
        const abi::Function older = tcl86().slot(slot);
        const abi::Function newer = tcl9().slot(slot);
        const bool hostIsOlder = !hostTcl().isTcl9();
        for (int c = 0; c <= 0x10FFFF; ++c) {
            const int answer = callSlot(ours, c);
            constexpr int sharpS = 0xDF; // Only Tcl 9.1 gives it a capital.
            int expected = callSlot(c == sharpS ? older : newer, c) & (c == sharpS ? 0xFFFF : -1);
            if (answer != expected && hostIsOlder &&
                (isLetterOf86(c) ||
                 isNewerThanSource(isMap && !isNewerThanSource(c) ? expected : c))) {
                const int unassigned = isMap ? c : 0;
                expected = c <= 0xFFFF ? callSlot(older, c) & 0xFFFF : unassigned;
            }
            if (answer != expected) {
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
