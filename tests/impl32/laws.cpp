// Property-based tests: laws that must hold for any string, checked on random text in each UTF form
// that the host can meet. The "model" of a string is a plain array of its characters, from which
// the expected results are computed.

#include "tests/support/guarded.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/value_slots.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace tclshim::test {
namespace {

StringSlots utf32() {
    return StringSlots::ofShim(Width::utf32);
}

/// A random model. In Tcl 8.6 a surrogate pair is one character, so there the model contains no
/// high surrogate that is followed by a low one.
std::u32string sampleModel(Sampler& sampler) {
    std::u32string model = sampler.characters(textKinds[sampler.below(3)], sampler.size());
    const auto isPair = [](char32_t a, char32_t b) { return a / 1024 == 0x36 && b / 1024 == 0x37; };
    if (!hostTcl().isTcl9()) {
        model.erase(std::unique(model.begin(), model.end(), isPair), model.end());
    }
    return model;
}

/// Calls `check(model, text, sampler)` on random strings. The texts alternate between the 4-byte
/// UTF form and the host's own.
template <typename Check>
void forSamples(Check check) {
    Sampler sampler(622);
    for (int round = 0; round < 600 && !testing::Test::HasFailure(); ++round) {
        const std::u32string model = sampleModel(sampler);
        const std::string text = round % 2 == 0 ? toUtf8(model) : encodedFor(hostTcl(), model);
        SCOPED_TRACE(hexOf(text));
        check(model, text, sampler);
    }
}

int signOf(std::strong_ordering order) {
    return static_cast<int>(std::is_gt(order)) - static_cast<int>(std::is_lt(order));
}

TEST(Laws, LengthIndexAndStepsAgreeInText) {
    forSamples([](const std::u32string& model, const std::string& text, Sampler&) {
        const char* const start = text.c_str();
        EXPECT_EQ(utf32().call(Fn::NumUtfChars, start, -1), std::ssize(model));
        const char* at = start;
        for (int index = 0; index < std::ssize(model); ++index) {
            int c = 0;
            const char* next = at + utf32().call(Fn::UtfToUniChar, at, &c);
            ASSERT_EQ(c, model[index]);
            ASSERT_EQ(utf32().call(Fn::UniCharAtIndex, start, index), c);
            ASSERT_EQ(utf32().call<const char*>(Fn::UtfAtIndex, start, index) - at, 0);
            ASSERT_EQ(utf32().call(Fn::NumUtfChars, start, at - start), index);
            ASSERT_EQ(utf32().call<const char*>(Fn::UtfNext, at) - next, 0);
            ASSERT_EQ(utf32().call<const char*>(Fn::UtfPrev, next, start) - at, 0);
            at = next;
        }
    });
}

TEST(Laws, SearchAndMatchSeeWholeCharacters) {
    forSamples([](const std::u32string& model, const std::string& text, Sampler& sampler) {
        const char* const start = text.c_str();
        EXPECT_TRUE(utf32().call(Fn::StringMatch, start, std::string(model.size(), '?').c_str()));
        if (!model.empty()) {
            const char32_t c = model[sampler.below(model.size())];
            const auto indexBy = [&](Fn find) {
                const char* found = utf32().call<const char*>(find, start, c);
                return utf32().call(Fn::NumUtfChars, start, found - start);
            };
            EXPECT_EQ(indexBy(Fn::UtfFindFirst), model.find(c));
            EXPECT_EQ(indexBy(Fn::UtfFindLast), c == 0 ? model.size() : model.rfind(c));
        }
    });
}

TEST(Laws, CaseDoesNotDependOnTheUtfForm) {
    forSamples([](const std::u32string& model, const std::string& text, Sampler&) {
        for (const Fn map : {Fn::UtfToLower, Fn::UtfToTitle, Fn::UtfToUpper}) {
            EXPECT_EQ(perform(utf32(), {map, {text}, {}, {}}),
                      perform(utf32(), {map, {toUtf8(model)}, {}, {}}));
        }
    });
}

TEST(Laws, SubstringsConcatenateToTheWhole) {
    forSamples([](const std::u32string& model, const std::string& text, Sampler& sampler) {
        for (const Width width : widths) {
            const ValueSlots slots(width);
            const std::u32string units = unitsOf(model, width);
            const Value whole = hostTcl().newString(text);
            const Value rebuilt = slots.make(U"");
            for (int first = 0; first < std::ssize(units);) {
                const int size = sampler.between(1, static_cast<int>(units.size()) - first);
                const Value part = slots.range(whole, first, first + size - 1);
                ASSERT_EQ(slots.units(part), units.substr(first, size));
                slots.append(rebuilt, slots.units(part));
                first += size;
                ASSERT_EQ(slots.length(rebuilt), first);
            }
            EXPECT_EQ(slots.units(rebuilt), units);
            EXPECT_EQ(joinedSurrogates(rebuilt.text()), joinedSurrogates(text));
        }
    });
}

TEST(Laws, OrderIsByCodePoint) {
    forSamples([](const std::u32string& model, const std::string& text, Sampler& sampler) {
        const std::u32string other =
            model.substr(0, sampler.below(model.size() + 1)) + U'\0' + sampleModel(sampler);
        const std::size_t shared = std::min(model.size(), other.size());
        const int order =
            utf32().call(Fn::UtfNcmp, text.c_str(), encodedFor(hostTcl(), other).c_str(), shared);
        const int expected = signOf(model.substr(0, shared) <=> other.substr(0, shared));
        EXPECT_EQ(signOf(order <=> 0), expected);
        EXPECT_EQ(signOf(utf32().call(Fn::UniCharNcmp, model.data(), other.data(), shared) <=> 0),
                  expected);
    });
    const std::u32string ascending{0,      1,      0x7F,   0x80,    0xD7FF,
                                   0xD800, 0xE000, 0xFFFF, 0x10000, 0x10FFFF};
    for (std::size_t i = 1; i < ascending.size(); ++i) {
        EXPECT_LT(utf32().call(Fn::UtfNcmp, encodedFor(hostTcl(), {&ascending[i - 1], 1}).c_str(),
                               encodedFor(hostTcl(), {&ascending[i], 1}).c_str(), 1),
                  0);
    }
}

TEST(Laws, EveryCodePointSurvivesARoundTrip) {
    // The code points are in descending order, so that no two of them make a surrogate pair.
    std::u32string all(0x110000, 0);
    std::iota(all.rbegin(), all.rend(), 0);
    const abi::Function encode = utf32()[Fn::UniCharToUtf];
    const abi::Function decode = utf32()[Fn::UtfToUniChar];
    for (const char32_t c : all) {
        char bytes[5] = {};
        char32_t back = 0;
        const int size = callSlot(encode, c, bytes);
        ASSERT_TRUE(callSlot(decode, bytes, &back) == size && back == c) << +c;
    }
    const std::string encoded = encodedFor(hostTcl(), all);
    for (const Width width : widths) {
        const ValueSlots slots(width);
        const std::u32string units = unitsOf(all, width);
        EXPECT_TRUE(slots.make(units).text() == encoded);
        EXPECT_TRUE(slots.units(hostTcl().newString(encoded)) == units);
    }
}

/// Changes the Tcl_Obj's Tcl_ObjType or internal representation at random, but not its string.
void shimmer(const Value& value, Sampler& sampler) {
    const ValueSlots slots(widths[sampler.below(std::size(widths))]);
    switch (sampler.below(7)) {
    case 0:
        hostTcl().runValues({hostTcl().newString("llength"), value});
        break;
    case 1:
        hostTcl().runValues({hostTcl().newString("regexp"), hostTcl().newString("x"), value});
        break;
    case 2:
        slots.expose(value);
        break;
    case 3:
        slots.length(value);
        break;
    default:
        slots.at(value, sampler.between(0, 200));
    }
}

TEST(Laws, NoAnswerDependsOnTheValuesTypeOrPast) {
    Sampler sampler(388);
    for (int round = 0; round < 300 && !HasFailure(); ++round) {
        const Value value = hostTcl().newString(sampler.text(textKinds[round % 4], sampler.size()));
        for (int step = 0; step < 20; ++step) {
            const Width width = widths[sampler.below(std::size(widths))];
            const ValueSlots slots(width);
            shimmer(value, sampler);
            if (sampler.below(3) == 0) {
                slots.append(
                    value,
                    unitsOf(sampler.characters(TextKind::surrogate, sampler.below(3)), width));
                continue;
            }
            SCOPED_TRACE(hexOf(value.text()));
            const auto fresh = [&value] { return hostTcl().newString(value.text()); };
            const int length = slots.length(fresh());
            const int first = sampler.between(0, length);
            const int last = sampler.between(first, length);
            EXPECT_EQ(slots.at(value, first), slots.at(fresh(), first));
            EXPECT_EQ(slots.range(value, first, last).text(),
                      slots.range(fresh(), first, last).text());
            EXPECT_EQ(slots.length(value), length);
            if (step % 8 == 7) {
                EXPECT_EQ(slots.units(value), slots.units(fresh()));
            }
        }
    }
}

TEST(Bounds, AnIndexOrCountBeyondTheTerminatorStopsThere) {
    Sampler sampler(8);
    Guarded first;
    Guarded second;
    for (int round = 0; round < 400; ++round) {
        const std::string text = sampler.text(textKinds[round % 4], sampler.size()) + '\0';
        const char* a = first.atEnd(text);
        const char* b = second.atEnd(text);
        for (const Width width : widths) {
            const StringSlots slots = StringSlots::ofShim(width);
            const int beyond = round % 3 == 0 ? INT_MAX : slots.call(Fn::NumUtfChars, a, -1) + 1;
            ASSERT_EQ(slots.call<const char*>(Fn::UtfAtIndex, a, beyond) - a + 1, text.size());
            ASSERT_EQ(slots.call(Fn::UniCharAtIndex, a, beyond), 0);
            ASSERT_EQ(slots.call(Fn::UtfNcmp, a, b, beyond), 0);
            ASSERT_EQ(slots.call(Fn::UtfNcasecmp, a, b, beyond), 0);
        }
    }
}

TEST(Bounds, CountedArgumentsNeedNoTerminator) {
    Guarded first;
    Guarded second;
    for (const Width width : widths) {
        const StringSlots slots = StringSlots::ofShim(width);
        for (std::u32string model; model.size() < 300;
             model += U"aé中\U0001F91D"[model.size() / 7 % 4]) {
            const std::string text = encodedFor(hostTcl(), model);
            const std::u32string units = unitsOf(model, width);
            const char* a = first.atEnd(text);
            ASSERT_EQ(slots.call<const char*>(Fn::UtfAtIndex, a, units.size()) - a, text.size());
            ASSERT_EQ(slots.call(Fn::UtfNcmp, a, second.atEnd(text), units.size()), 0);
            ASSERT_LT(slots.call(Fn::UniCharNcmp, first.atEnd(packed(units + U'a', width)),
                                 second.atEnd(packed(units + U'b', width)), INT_MAX),
                      0);
        }
    }
}

TEST(Bounds, ACompleteCharacterCanBeDecodedWithNothingAfterIt) {
    Sampler sampler(654);
    Guarded memory;
    for (int round = 0; round < 3000; ++round) {
        const std::string text =
            sampler.text(textKinds[2 + round % 2], 2).substr(0, sampler.below(7));
        const char* at = memory.atEnd(text);
        for (const Width width : widths) {
            const StringSlots slots = StringSlots::ofShim(width);
            if (int unit = 0xD83E; slots.call(Fn::UtfCharComplete, at, text.size()) != 0) {
                ASSERT_LE(slots.call(Fn::UtfToUniChar, at, &unit), text.size());
            }
        }
    }
}

TEST(Glob, ManyStarsTakeNeitherExponentialTimeNorADeepStack) {
    std::string stars;
    std::string forks;
    for (int i = 0; i < 100000; ++i) {
        stars += "*a";
        forks += i < 40 ? "*[a-]]" : "";
    }
    for (const Width width : widths) {
        const StringSlots slots = StringSlots::ofShim(width);
        const std::string text(200000, 'a');
        EXPECT_TRUE(slots.call(Fn::StringMatch, text.c_str(), stars.c_str()));
        EXPECT_FALSE(slots.call(Fn::StringMatch, text.c_str(), (stars + "b").c_str()));
        EXPECT_TRUE(slots.call(Fn::StringMatch, text.c_str() + 199000, forks.c_str()));
        EXPECT_FALSE(slots.call(Fn::StringMatch, text.c_str() + 199000, (forks + "b").c_str()));
    }
}

} // namespace
} // namespace tclshim::test
