// Tests the Tcl_ObjTypes "string" and "utf32string", and conversions into a Tcl_DString.

#include "tests/support/value_slots.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <thread>

namespace tclshim::test {
namespace {

constexpr std::u32string_view example = U"\U0001F91Dx";

Value evaluate(const char* script) {
    const Tcl& tcl = hostTcl();
    EXPECT_EQ(tcl.call("Tcl_EvalEx", tcl.interp(), script, -1, 0), TCL_OK);
    auto* result = tcl.call<Tcl_Obj*>("Tcl_GetObjResult", tcl.interp());
    return {tcl, tcl.call<Tcl_Obj*>("Tcl_DuplicateObj", result)};
}

const char* typeNameOf(Width width) {
    return width == Width::utf16 ? "string" : "utf32string";
}

/// Each test is run for each width.
class Values : public testing::TestWithParam<Width> {
protected:
    static std::u32string units(std::u32string_view characters) {
        return unitsOf(characters, GetParam());
    }

    const ValueSlots slots_{GetParam()};
    const StringSlots raw_ = StringSlots::ofShim(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Values, testing::ValuesIn(widths),
                         [](const auto& each) { return typeNameOf(each.param); });

TEST_P(Values, TheExampleOfTip622Holds) {
    const Value fromScript = evaluate(R"(encoding convertfrom utf-8 \xF0\x9F\xA4\x9Dx)");
    const Value fromC = hostTcl().newString(toUtf8(example));
    const int length = GetParam() == Width::utf16 ? 3 : 2;
    for (Tcl_Obj* value : {fromScript.get(), fromC.get()}) {
        EXPECT_EQ(slots_.length(value), length);
        EXPECT_EQ(slots_.range(value, length - 1, length - 1).text(), "x");
        EXPECT_EQ(slots_.units(value), units(example));
        EXPECT_STREQ(value->typePtr->name, typeNameOf(GetParam()));
    }
}

TEST_P(Values, WhatIsMadeHasTheHostsUtfForm) {
    const std::string fromScript =
        evaluate(R"(encoding convertfrom utf-8 \xF0\x9F\xA4\x9Dx)").text();
    EXPECT_EQ(slots_.make(units(example)).text(), fromScript);
    EXPECT_EQ(slots_.range(hostTcl().newString(toUtf8(example)), 0, -1).text(), fromScript);

    const Value unitByUnit = hostTcl().newString("");
    for (const char32_t unit : units(example)) {
        slots_.append(unitByUnit, {&unit, 1});
    }
    EXPECT_EQ(unitByUnit.text(), fromScript);

    DynamicString string(raw_);
    raw_.call(Fn::UniCharToUtfDString, packed(units(example), GetParam()).data(),
              units(example).size(), string.get());
    EXPECT_EQ(string.bytes(), fromScript);
}

TEST_P(Values, AByteArrayNeverGetsAString) {
    const Value bytes = hostTcl().newByteArray({"\0\x80\xC3\xA9\xFF", 5});
    const std::string type = bytes.typeName();
    EXPECT_EQ(slots_.length(bytes), 5);
    EXPECT_EQ(slots_.at(bytes, 1), 0x80);
    EXPECT_EQ(slots_.at(bytes, 5), slots_.at(hostTcl().newString(""), 0));
    const Value part = slots_.range(bytes, 2, 9);
    for (const Value* value : {&bytes, &part}) {
        EXPECT_EQ(value->typeName(), type);
        EXPECT_EQ(value->get()->bytes, nullptr);
    }
    EXPECT_EQ(slots_.units(part), U"\xC3\xA9\xFF");
}

TEST_P(Values, AppendingMovesTheStringAndTheArrayOnlyNowAndThen) {
    const Value value = slots_.make(U"");
    const std::u32string piece = units(U"é\U0001F91D");
    int moves = 0;
    for (int i = 1; i <= 50000; ++i) {
        const std::pair before{value.get()->bytes, slots_.expose(value).data()};
        slots_.append(value, piece);
        moves += before != std::pair{value.get()->bytes, slots_.expose(value).data()} ? 1 : 0;
        ASSERT_EQ(slots_.length(value), i * std::ssize(piece));
    }
    EXPECT_LT(moves, 60);
}

TEST_P(Values, AValuesOwnArrayCanBeAppendedOrSet) {
    std::u32string expected = units(example);
    const Value value = slots_.make(expected);
    for (int i = 0; i < 12; ++i) {
        raw_.call(Fn::AppendUnicodeToObj, value.get(), slots_.expose(value).data(), -1);
        expected += expected;
    }
    EXPECT_EQ(slots_.units(value), expected);
    raw_.call(Fn::SetUnicodeObj, value.get(), slots_.expose(value).data(), units(example).size());
    EXPECT_EQ(slots_.units(value), units(example));
}

TEST_P(Values, AnExposedArraySurvivesTheOtherWidthAndTheHostsStringCommands) {
    const std::u32string expected =
        units(U"é\U0001F91D and enough more to need a block of its own");
    const Value value = slots_.make(expected);
    const std::string_view exposed = slots_.expose(value);
    for (const Width other : widths) {
        ValueSlots(other).expose(value);
        EXPECT_EQ(slots_.expose(value).data(), static_cast<const void*>(exposed.data()));
    }
    hostTcl().runValues({hostTcl().newString("regexp"), hostTcl().newString("x"), value});
    const Value reusesFreedMemory = slots_.make(std::u32string(expected.size(), '?'));
    EXPECT_EQ(unpacked(exposed, GetParam()), expected);
}

TEST_P(Values, ThousandsOfExposedArraysSurviveTheHostAtOnce) {
    const auto textOf = [](std::size_t number) { return U"é" + std::u32string(number % 50, U'a'); };
    std::deque<Value> values;
    std::vector<std::string_view> exposed;
    for (std::size_t i = 0; i < 5000; ++i) {
        const std::string text = toUtf8(textOf(i));
        values.emplace_back(hostTcl(),
                            hostTcl().call<Tcl_Obj*>("Tcl_NewStringObj", text.c_str(), -1));
        exposed.push_back(slots_.expose(values.back()));
        hostTcl().call("Tcl_GetCharLength", values.back().get());
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        ASSERT_EQ(unpacked(exposed[i], GetParam()), textOf(i));
        ASSERT_EQ(slots_.expose(values[i]).data(), static_cast<const void*>(exposed[i].data()));
    }
}

TEST_P(Values, ShortLivedValuesDoNotCrowdOutAnExposedArray) {
    const Value value = slots_.make(U"é and more");
    const std::string_view exposed = slots_.expose(value);
    hostTcl().call("Tcl_GetCharLength", value.get());
    for (std::size_t i = 0; i < 600; ++i) {
        const std::string text(100000 + i % 2, static_cast<char>('a' + i % 26));
        const Value passing = hostTcl().newString(text);
        ASSERT_EQ(slots_.expose(passing)[0], text[0]);
        hostTcl().call("Tcl_GetCharLength", passing.get());
    }
    EXPECT_EQ(slots_.expose(value).data(), static_cast<const void*>(exposed.data()));
}

TEST_P(Values, TheStringComesBackFromAChangedArray) {
    const Value value = slots_.make(U"abé");
    hostTcl().call("Tcl_InvalidateStringRep", value.get());
    EXPECT_EQ(value.text(), "abé");

    char* array = const_cast<char*>(slots_.expose(value).data());
    packed(U"中", GetParam()).copy(array, raw_.unitSize());
    hostTcl().call("Tcl_InvalidateStringRep", value.get());
    const Value copy(hostTcl(), hostTcl().call<Tcl_Obj*>("Tcl_DuplicateObj", value.get()));
    for (const Width width : widths) {
        EXPECT_EQ(ValueSlots(width).units(copy), U"中bé");
        EXPECT_EQ(ValueSlots(width).units(value), U"中bé");
    }
    EXPECT_EQ(slots_.expose(value).data(), static_cast<const void*>(array));
}

TEST_P(Values, TheHostCanCopyExtendAndConvertThem) {
    const Value value = slots_.make(U"1 é");
    slots_.append(value, U" 2");
    const Value copy(hostTcl(), hostTcl().call<Tcl_Obj*>("Tcl_DuplicateObj", value.get()));
    slots_.append(copy, U" and a tail that is longer than any spare room");
    hostTcl().call("Tcl_AppendToObj", value.get(), " 3", -1);
    slots_.append(value, U" 4");
    EXPECT_EQ(value.text(), "1 é 2 3 4");
    EXPECT_EQ(hostTcl().runValues({hostTcl().newString("llength"), copy}).result, "13");

    const Value number = evaluate("expr {6 * 7}");
    EXPECT_EQ(hostTcl().call("Tcl_ConvertToType", nullptr, number.get(), value.get()->typePtr),
              TCL_OK);
    EXPECT_EQ(number.typeName(), typeNameOf(GetParam()));
    EXPECT_EQ(slots_.units(number), U"42");
}

TEST_P(Values, ConversionsAppendToWhatADStringHolds) {
    DynamicString string(raw_);
    std::string expected;
    for (std::u32string piece = U"é"; piece.size() < 400; piece += piece + U"中") {
        const std::string array = packed(piece, GetParam());
        const char* start =
            raw_.call<char*>(Fn::UniCharToUtfDString, array.data(), piece.size(), string.get());
        EXPECT_EQ(start - string.bytes().data(), expected.size());
        expected += toUtf8(piece);
        start = raw_.call<char*>(Fn::UtfToUniCharDString, toUtf8(piece).c_str(), -1, string.get());
        EXPECT_EQ(start - string.bytes().data(), expected.size());
        expected += array;
    }
    EXPECT_EQ(string.bytes(), expected);
    EXPECT_TRUE(string.hasItsCanary());
}

TEST_P(Values, ChangingASharedValuePanics) {
    const Value value = slots_.make(U"a");
    const Value again(hostTcl(), value);
    EXPECT_DEATH(slots_.append(value, U"b"), "Tcl_AppendUnicodeToObj called with shared object");
    EXPECT_DEATH(raw_.call(Fn::SetUnicodeObj, value.get(), U"", 0),
                 "Tcl_SetUnicodeObj called with shared object");
}

/// Makes Tcl_Objs, exposes their arrays, has the host convert them, and looks up characters whose
/// properties no thread has needed yet. Returns one Tcl_Obj that outlives the thread.
Tcl_Obj* workInThread(Width width) {
    const ValueSlots slots(width);
    const StringSlots raw = StringSlots::ofShim(width);
    for (char32_t c = 0x20000; c < 0x22000; c += 64) {
        const std::u32string expected = unitsOf(std::u32string{U'é', c}, width);
        const Value value = slots.make(expected);
        EXPECT_EQ(slots.units(value), expected);
        EXPECT_TRUE(raw.call(Fn::UniCharIsAlpha, c));
        hostTcl().call("Tcl_GetCharLength", value.get());
    }
    auto* survivor = raw.call<Tcl_Obj*>(Fn::NewUnicodeObj, packed(U"aé", width).data(), 2);
    hostTcl().call("Tcl_FinalizeThread");
    return survivor;
}

TEST_P(Values, TheyOutliveTheThreadsThatMadeThem) {
    slots_.make(U"loads tclshim");
    Tcl_Obj* survivors[8] = {};
    {
        std::vector<std::jthread> threads;
        for (Tcl_Obj*& survivor : survivors) {
            threads.emplace_back(
                [&survivor, width = GetParam()] { survivor = workInThread(width); });
        }
    }
    for (Tcl_Obj* survivor : survivors) {
        const Value value(hostTcl(), survivor);
        slots_.append(value, U"!");
        EXPECT_EQ(slots_.units(value), U"aé!");
    }
}

/// Leaves a Tcl_Obj with an exposed array in a Tcl variable, calls `end`, and exits. The Tcl_Obj is
/// then freed, if at all, by `end` or by an exit handler.
void endWithLiveValues(Width width, void (*end)()) {
    static const ValueSlots slots(width);
    static Tcl_Obj* value = nullptr;
    const Tcl& tcl = hostTcl();
    for (int i = 0; i < 2; ++i) {
        const Value made = slots.make(U"aé");
        slots.expose(value = made);
        tcl.call("Tcl_SetVar2Ex", tcl.interp(), "kept", nullptr, value, TCL_GLOBAL_ONLY);
        if (i == 0) {
            tcl.call("Tcl_GetCharLength", value);
        }
    }
    end();
    std::exit(EXIT_SUCCESS);
}

void convertAndFinalize() {
    hostTcl().run({"eval", "string length $kept"});
    hostTcl().call("Tcl_DeleteInterp", hostTcl().interp());
    hostTcl().call("Tcl_Finalize");
}

TEST_P(Values, TheProcessEndsCleanlyWhileTheyAreAlive) {
    void (*const endings[])() = {
        [] {},
        [] { hostTcl().call("Tcl_Finalize"); },
        [] { hostTcl().call("Tcl_Exit", 0); },
        convertAndFinalize,
        [] { std::atexit(convertAndFinalize); },
    };
    for (const auto end : endings) {
        EXPECT_EXIT(endWithLiveValues(GetParam(), end), testing::ExitedWithCode(0), "^$");
    }
}

} // namespace
} // namespace tclshim::test
