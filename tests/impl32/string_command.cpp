// Compares tclshim::string with the `string` command of the real Tcl 9: results, error messages and
// error codes.

#include "tests/support/samples.hpp"

#include <gtest/gtest.h>

namespace tclshim::test {
namespace {

using Words = std::vector<std::u32string>;

std::string summaryOf(const Outcome& outcome) {
    return std::to_string(outcome.code) + ' ' + joinedSurrogates(outcome.result) + ' ' +
           joinedSurrogates(outcome.errorCode);
}

Outcome runIn(const Tcl& tcl, const char* command, const Words& words) {
    shimSlot(abi::Table::core, 0); // Loads the package.
    std::vector<std::string> encoded{command};
    for (const std::u32string& word : words) {
        encoded.push_back(encodedFor(tcl, word));
    }
    return tcl.run(encoded);
}

void expectAsTcl9(const Words& words) {
    Outcome expected = runIn(tcl9(), "string", words);
    if (const std::size_t usage = expected.result.find("should be \"string");
        usage != std::string::npos) {
        expected.result.insert(expected.result.find('"', usage) + 1, "tclshim::");
    }
    const Outcome ours = runIn(hostTcl(), "tclshim::string", words);
    std::string command;
    for (const std::u32string& word : words) {
        command += " {" + toUtf8(word) + '}';
    }
    EXPECT_EQ(summaryOf(ours), summaryOf(expected)) << command;
    if (!hostTcl().isTcl9()) {
        EXPECT_EQ(ours.result.find('\xF0'), std::string::npos) << "not in surrogates:" << command;
    }
}

Words split(std::u32string_view list, char32_t separator = '|') {
    Words words(1);
    for (const char32_t c : list) {
        if (c == separator) {
            words.emplace_back();
        } else {
            words.back() += c;
        }
    }
    return words;
}

std::u32string sampleIndex(Sampler& sampler, std::size_t size) {
    const auto number = [&] {
        const std::string digits = std::to_string(sampler.between(-2, static_cast<int>(size) + 1));
        return std::u32string(digits.begin(), digits.end());
    };
    const Words indices{number(),           number(),           U"end",
                        U"end-" + number(), U"end+" + number(), number() + U'-' + number()};
    return indices[sampler.below(indices.size())];
}

TEST(StringCommand, AnswersAsTcl9OnSampledText) {
    Sampler sampler(9);
    for (int round = 0; round < 400 && !HasFailure(); ++round) {
        // Tcl 8.6 gets no lone surrogates, because two that became neighbours would index a pair.
        const TextKind kind = textKinds[round % (hostTcl().isTcl9() ? 3 : 2)];
        const std::u32string text = sampler.characters(kind, sampler.size());
        const std::u32string part = text.substr(sampler.below(text.size() + 1), sampler.below(3));
        const std::u32string other = text.substr(0, sampler.below(text.size() + 2)) +
                                     sampler.characters(kind, sampler.below(2));
        const auto index = [&] { return sampleIndex(sampler, text.size()); };
        const std::u32string limit{static_cast<char32_t>('0' + sampler.below(9))};
        expectAsTcl9({U"length", text});
        expectAsTcl9({U"reverse", text});
        expectAsTcl9({U"index", text, index()});
        expectAsTcl9({U"range", text, index(), index()});
        expectAsTcl9({U"match", sampler.patternFor(text), text});
        expectAsTcl9({U"match", U"-nocase", sampler.patternFor(text), text});
        for (const char32_t* name : {U"first", U"last"}) {
            expectAsTcl9({name, part, text});
            expectAsTcl9({name, part, text, index()});
        }
        for (const char32_t* name : {U"compare", U"equal"}) {
            expectAsTcl9({name, text, other});
            expectAsTcl9({name, U"-length", limit, text, other});
            expectAsTcl9({name, U"-nocase", other + U'A', text + U'a'});
            expectAsTcl9(
                {name, U"-length", limit, U"-nocase", U"\U00010400" + text, U"\U00010428" + other});
        }
        for (const char32_t* name : {U"tolower", U"totitle", U"toupper"}) {
            expectAsTcl9({name, text});
            expectAsTcl9({name, text, index()});
            expectAsTcl9({name, text, index(), index()});
        }
    }
}

TEST(StringCommand, ReadsNumbersAndIndicesAsTcl9Does) {
    Words indices = split(
        U"|e|en|END|end-|end+-1|end--1|end- 1|end-1 | end|end |end-0x1|end-08|end-1.0|1+end| 1|1\n|"
        U"1 +1|1+ 1| 1+1 "
        U"|1--1|-1+2|+1|--1|1+1+1|010|0b1|0O7|0d9|0XA|0x|0x_1|0_1|1__0|1_|_1|1.0|1e0|"
        U"nan|{1}|1 2|é|4294967297|9223372036854775807|9223372036854775808|-9223372036854775808|"
        U"9223372036854775807+1|-9223372036854775808-1|18446744073709551617|end-"
        U"18446744073709551617|"
        U"340282366920938463463374607431768211459-340282366920938463463374607431768211456|"
        U"-99999999999999999999+100000000000000000000|end+99999999999999999999");
    const Words pieces = split(U"end|0|1|2|8|0x|0b|0o|0d|a|_|+|-|+|-| |\t|.|e");
    Sampler sampler(645);
    while (indices.size() < 3000) {
        indices.emplace_back();
        for (int count = sampler.between(1, 5); count != 0; --count) {
            indices.back() += pieces[sampler.below(pieces.size())];
        }
    }
    for (const std::u32string& index : indices) {
        expectAsTcl9({U"range", U"abcdefghijklm", index, U"end"});
        expectAsTcl9({U"compare", U"-length", index, U"abc", U"abd"});
    }
}

TEST(StringCommand, RefusesWrongArgumentsAsTcl9Does) {
    const Words names = split(U"compare|equal|first|index|last|length|match|range|reverse|tolower|"
                              U"totitle|toupper|co|e|f|ind|la|len|mat|ra|rev|tol|tot|tou");
    const Words pieces = split(U"-nocase|-n|-length|-l|-|-x|1|end|a|");
    Sampler sampler(1);
    expectAsTcl9({});
    for (int round = 0; round < 4000 && !HasFailure(); ++round) {
        Words words{names[sampler.below(names.size())]};
        for (unsigned count = sampler.below(7); count != 0; --count) {
            words.push_back(pieces[sampler.below(pieces.size())]);
        }
        expectAsTcl9(words);
    }
    for (const std::u32string& name : split(U"|l|to|trim|lengthy")) {
        EXPECT_EQ(summaryOf(runIn(hostTcl(), "tclshim::string", {name, U"a"})),
                  "1 unknown or ambiguous subcommand \"" + toUtf8(name) +
                      "\": must be compare, equal, first, index, last, length, match, range, "
                      "reverse, tolower, totitle, or toupper TCL LOOKUP SUBCOMMAND " +
                      (name.empty() ? "{}" : toUtf8(name)));
    }
}

TEST(StringCommand, ChangesTheCaseOfFourByteTextThatCrashesTcl86) {
    shimSlot(abi::Table::core, 0);
    EXPECT_EQ(
        hostTcl().run({"tclshim::string", "tolower", toUtf8(U"\U0001F971\U00010400A")}).result,
        encodedFor(hostTcl(), U"\U0001F971\U00010428a"));
}

TEST(StringCommand, LeavesByteArraysWithoutAString) {
    shimSlot(abi::Table::core, 0);
    const Outcome outcome = hostTcl().run({"eval", R"(
        set bytes [binary format c* {0 128 195 169}]
        set results [list [tclshim::string reverse $bytes] [tclshim::string range $bytes 1 end-1] \
                          [tclshim::string index $bytes end] $bytes]
        list [tclshim::string length $bytes] {*}[lmap each $results {
            list [string match {*bytearray*no string*} [tcl::unsupported::representation $each]] \
                 [binary encode hex $each]
        }]
    )"});
    EXPECT_EQ(outcome.result, "4 {1 a9c38000} {1 80c3} {1 a9} {1 0080c3a9}");
}

TEST(StringCommand, ComparesAndSearchesWithoutConverting) {
    shimSlot(abi::Table::core, 0);
    const std::string script = R"(
        set bytes [binary format a30c* x {0 128 233 0 128}]
        set needle [binary format c* {0 128}]
        set list [lrepeat 20 \u00e9]
        set pureList [lrepeat 2 a]
        set answers [list [@ first $needle $bytes] [@ first $needle $bytes end-2] \
            [@ last $needle $bytes] [@ last \u00e9 $bytes end] [@ first \u01e9 $bytes] \
            [@ first $needle a\0\u0080] [@ compare $bytes $needle] [@ equal $needle \0\u0080] \
            [@ compare $bytes [binary format a31 x]] [@ match -nocase X*\u00c9?? $bytes] \
            [@ equal $list [join $list]] [@ compare -length 39 $list [join $list]x] \
            [@ match *\u00e9 $list] [@ compare $pureList ""] [@ compare "" $pureList] \
            [@ equal -length 0 $pureList ""] [@ equal [lrange $list 1 0] ""]]
    )";
    const auto run = [&script](const Tcl& tcl, const char* command) {
        tcl.run({"interp", "alias", "", "@", "", command});
        return summaryOf(tcl.run({"eval", script}));
    };
    const std::string expected = run(tcl9(), "string");
    EXPECT_EQ(run(hostTcl(), "tclshim::string"), expected);
    const Outcome types = hostTcl().run({"eval", R"(
        lmap each [list $bytes $needle $list $pureList] {
            set shown [tcl::unsupported::representation $each]
            list [lindex [split $shown] 3] [string match {*no string*} $shown]
        }
    )"});
    EXPECT_EQ(types.result, "{bytearray 1} {bytearray 1} {list 0} {list 1}");
}

} // namespace
} // namespace tclshim::test
