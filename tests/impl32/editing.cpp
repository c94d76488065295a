// Tests changes to a Tcl_Obj that has tclshim's internal representation: resizing it, writing into
// its array, and appending bytes to it.

#include "tests/support/samples.hpp"
#include "tests/support/value_slots.hpp"

#include <gtest/gtest.h>

#include <optional>
#include <span>

namespace tclshim::test {
namespace {

// These functions have the same slot numbers in tclshim and in both Tcls.
constexpr std::size_t appendStrings = 15;
constexpr std::size_t appendTo = 16;
constexpr std::size_t duplicate = 29;
constexpr std::size_t setLength = 64;
constexpr std::size_t appendObjTo = 286;
constexpr std::size_t attemptSetLength = 432;

abi::Function publicSlotOf(const StringSlots& slots, std::size_t number) {
    return slots.isShim() ? shimSlot(abi::Table::core, number) : slots.tcl().slot(number);
}

/// Makes random edits to a pure Tcl_Obj, none of which asks for its string representation. Returns
/// its units after each edit, and finally its string representation.
std::vector<std::string> editsOfAPureValue(const StringSlots& slots, unsigned seed) {
    Sampler sampler(seed);
    const Tcl& tcl = slots.tcl();
    const auto call = [&slots](std::size_t number, auto... arguments) {
        return callSlot<Tcl_Obj*>(publicSlotOf(slots, number), arguments...);
    };
    const auto arrayOf = [&slots](Tcl_Obj* value) {
        long size = 0;
        char* array = slots.call<char*>(Fn::GetUnicodeFromObj, value, &size);
        return std::span(array, size * slots.unitSize());
    };
    const std::u32string units = unitsOf(U"é€\U0001F91Dx", slots.width());
    const std::string array = packed(units, slots.width());
    const Value piece(tcl, slots.call<Tcl_Obj*>(Fn::NewUnicodeObj, array.data(), units.size()));
    std::optional<Value> value(std::in_place, tcl, call(duplicate, piece.get()));
    std::vector<std::string> seen;
    for (int step = 0; step < 12; ++step) {
        const int length = slots.call(Fn::GetCharLength, value->get());
        const int size = sampler.between(1, length + 3);
        switch (sampler.below(8)) {
        case 0:
            call(sampler.below(2) == 0 ? setLength : attemptSetLength, value->get(), size);
            packed(std::u32string(size, U'中'), slots.width())
                .copy(arrayOf(*value).data(), size * slots.unitSize());
            break;
        case 1:
            packed(U"Ж", slots.width()).copy(arrayOf(*value).data(), slots.unitSize());
            break;
        case 2:
            call(appendTo, value->get(), "ü!", -1);
            break;
        case 3:
            call(appendObjTo, value->get(), sampler.below(2) == 0 ? piece.get() : value->get());
            EXPECT_TRUE(!slots.isShim() || piece.get()->bytes == nullptr);
            break;
        case 4:
            slots.call(Fn::AppendUnicodeToObj, value->get(), array.data(), units.size());
            break;
        case 5:
            slots.call(Fn::SetUnicodeObj, value->get(), array.data(), units.size());
            break;
        case 6:
            value.emplace(tcl, slots.call<Tcl_Obj*>(Fn::GetRange, value->get(), 0, 0));
            break;
        default:
            value.emplace(tcl, call(duplicate, value->get()));
        }
        const std::span<char> now = arrayOf(*value);
        seen.push_back(hexOf({now.data(), now.size()}));
        seen.push_back(std::to_string(slots.call(Fn::GetUniChar, value->get(), 0) & 0xFFFF));
    }
    seen.push_back(joinedSurrogates(value->text()));
    return seen;
}

class Editing : public testing::TestWithParam<Width> {
protected:
    const ValueSlots slots_{GetParam()};
    const StringSlots raw_ = StringSlots::ofShim(GetParam());

    template <typename... Arguments>
    void call(std::size_t number, Tcl_Obj* value, Arguments... arguments) const {
        callSlot<void>(publicSlotOf(raw_, number), value, arguments...);
    }
};

INSTANTIATE_TEST_SUITE_P(, Editing, testing::ValuesIn(widths), [](const auto& each) {
    return each.param == Width::utf16 ? "utf16" : "utf32";
});

TEST_P(Editing, APureValueIsEditedInUnitsAsInTheRealTcl) {
    for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed) {
        EXPECT_EQ(editsOfAPureValue(raw_, seed),
                  editsOfAPureValue(StringSlots::ofRealTcl(GetParam()), seed))
            << seed;
    }
}

TEST_P(Editing, TheLengthCountsUnitsUntilThereIsAString) {
    const Value part = slots_.range(hostTcl().newString("é€AB"), 0, 2);
    call(setLength, part, 2);
    EXPECT_EQ(part.text(), "é€");
    call(setLength, part, 2);
    EXPECT_EQ(part.text(), "é");

    const Value buffer = slots_.make(U"");
    call(setLength, buffer, 300000);
    EXPECT_EQ(slots_.expose(buffer).size(), 300000 * raw_.unitSize());
    call(setLength, buffer, 0);
    call(appendTo, buffer, "é€", -1);
    call(setLength, buffer, 2);
    EXPECT_EQ(buffer.text(), "é");
}

TEST_P(Editing, AppendingBytesKeepsTheArray) {
    const Value piece = hostTcl().newString("é");
    const Value pure = slots_.make(U"é");
    const Value withString = hostTcl().newString("é");
    for (Tcl_Obj* value : {pure.get(), withString.get()}) {
        int moves = 0;
        for (int i = 1; i <= 20000; ++i) {
            const char* before = slots_.expose(value).data();
            const Tcl_ObjType* type = value->typePtr;
            call(appendTo, value, "a", 1);
            call(appendObjTo, value, piece.get());
            call(appendStrings, value, "b", "€", nullptr);
            ASSERT_EQ(value->typePtr, type);
            ASSERT_EQ(slots_.at(value, 4 * i), U'€');
            moves += before != slots_.expose(value).data() ? 1 : 0;
        }
        EXPECT_LT(moves, 60);
    }
}

TEST_P(Editing, AppendingInPlaceGivesWhatAValueWithoutAnInternalRepGets) {
    Sampler sampler(16);
    for (int round = 0; round < 400 && !HasFailure(); ++round) {
        const Value value = hostTcl().newString("é");
        const Value plain = hostTcl().newString("é");
        for (int step = 0; step < 8; ++step) {
            const ValueSlots slots(widths[sampler.below(std::size(widths))]);
            slots.at(value, 0);
            const std::string text = sampler.text(textKinds[round % 3], sampler.below(3));
            const bool isOwn = sampler.below(8) == 0;
            for (Tcl_Obj* each : {value.get(), plain.get()}) {
                call(appendTo, each, isOwn ? each->bytes : text.c_str(), -1);
            }
            ASSERT_EQ(hexOf(value.text()), hexOf(plain.text()));
            const Value fresh = hostTcl().newString(plain.text());
            EXPECT_EQ(slots_.length(value), slots_.length(fresh));
            EXPECT_EQ(slots_.range(value, 1, -1).text(), slots_.range(fresh, 1, -1).text());
        }
    }
}

TEST_P(Editing, SurrogatesThatAreAppendedOneByOneMakeACharacter) {
    const Value pure = slots_.make(U"é");
    const Value withString = hostTcl().newString("é");
    for (const Value* value : {&pure, &withString}) {
        for (const char* surrogate : {"\xED\xA0\xBE", "\xED\xB4\x9D"}) {
            slots_.at(*value, 0);
            call(appendTo, *value, surrogate, -1);
        }
        EXPECT_EQ(slots_.units(*value), unitsOf(U"é\U0001F91D", GetParam()));
        EXPECT_EQ(value->text(), encodedFor(hostTcl(), U"é\U0001F91D"));
    }
}

} // namespace
} // namespace tclshim::test
