// Tests lengths near 2^31, failed allocations, and how much memory internal representations take.
// These tests cannot run under the sanitizers, which change how memory is allocated.

#include "tests/support/value_slots.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <fstream>

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace tclshim::test {
namespace {

constexpr std::size_t mebibyte = 1U << 20U;
constexpr std::size_t twoTo31 = 1U << 31U;

/// Returns at least `size` bytes that repeat `pattern`, followed by zeros. One small block is
/// mapped over and over, so they take little real memory.
char* repeated(std::string_view pattern, std::size_t size) {
    constexpr std::size_t blockSize = 2 * mebibyte;
    std::string block;
    while (block.size() < blockSize) {
        block += pattern;
    }
    const int file = memfd_create("text", 0);
    EXPECT_EQ(write(file, block.data(), blockSize), blockSize);
    auto* start = static_cast<char*>(
        mmap(nullptr, size + 2 * blockSize, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    for (std::size_t offset = 0; offset < size; offset += blockSize) {
        EXPECT_EQ(mmap(start + offset, blockSize, PROT_READ, MAP_SHARED | MAP_FIXED | MAP_POPULATE,
                       file, 0),
                  start + offset);
    }
    close(file);
    return start;
}

/// Limits the address space of the process to `spare` bytes more than it has now.
void capMemory(std::size_t spare) {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlim_t most = pages * sysconf(_SC_PAGESIZE) + spare;
    const rlimit limit{most, most};
    ASSERT_EQ(setrlimit(RLIMIT_AS, &limit), 0);
}

/// A Tcl_Obj whose string representation points to a huge NUL-terminated text, without a copy. The
/// Tcl_Obj must never be freed, because Tcl did not allocate that text.
Tcl_Obj* valueOver(char* text, std::size_t size) {
    auto* value = hostTcl().call<Tcl_Obj*>("Tcl_NewObj");
    value->bytes = text;
    reinterpret_cast<tcl9::Obj*>(value)->length = static_cast<std::ptrdiff_t>(size);
    return value;
}

class Limits : public testing::TestWithParam<Width> {
protected:
    void SetUp() override { slots_.make(U"loads tclshim"); }

    const ValueSlots slots_{GetParam()};
    const StringSlots raw_ = StringSlots::ofShim(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Limits, testing::ValuesIn(widths), [](const auto& each) {
    return each.param == Width::utf16 ? "utf16" : "utf32";
});

TEST_P(Limits, CountsAndIndicesReachIntMaxAndThenPanic) {
    char* text = repeated("a", twoTo31);
    EXPECT_EQ(raw_.call(Fn::NumUtfChars, text, INT_MAX), INT_MAX);
    EXPECT_EQ(raw_.call<char*>(Fn::UtfAtIndex, text, INT_MAX) - text, INT_MAX);
    EXPECT_DEATH(raw_.call(Fn::NumUtfChars, text, -1),
                 "Tcl_NumUtfChars: a length of 2147483648 is too long");
    if (hostTcl().isTcl9()) {
        Tcl_Obj* value = valueOver(text, twoTo31);
        EXPECT_EQ(slots_.range(value, INT_MAX, INT_MAX).text(), "a");
        EXPECT_DEATH(slots_.length(value), "Tcl_GetCharLength: a length of 2147483648 is too long");
        EXPECT_DEATH(slots_.expose(value),
                     "Tcl_GetUnicodeFromObj: a length of 2147483648 is too long");
    }
    munmap(text, twoTo31);
}

TEST_P(Limits, AConversionThatWouldOutgrowADStringPanics) {
    const std::size_t tooMany = twoTo31 / raw_.unitSize();
    char* text = repeated("a", tooMany);
    DynamicString string(raw_);
    EXPECT_DEATH(raw_.call(Fn::UtfToUniCharDString, text, tooMany - 1, string.get()),
                 "Tcl_DString: a length of 21474836[0-9]+ is too long");
    munmap(text, tooMany);

    const char32_t largest = GetParam() == Width::utf16 ? U'中' : U'\U0001F91D';
    const std::size_t count = twoTo31 / encodedFor(hostTcl(), {&largest, 1}).size() + 1;
    char* array = repeated(packed({&largest, 1}, GetParam()), count * raw_.unitSize());
    EXPECT_DEATH(raw_.call(Fn::UniCharToUtfDString, array, count, string.get()),
                 "Tcl_DString: a length of 21474836[0-9]+ is too long");
    if (!hostTcl().isTcl9()) {
        EXPECT_DEATH(raw_.call(Fn::NewUnicodeObj, array, count),
                     "Tcl 8.6: a length of 21474836[0-9]+ is too long");
        EXPECT_DEATH(raw_.call(Fn::AppendUnicodeToObj, slots_.make(U"a").get(), array, count),
                     "Tcl 8.6: a length of 21474836[0-9]+ is too long");
    }
    munmap(array, count * raw_.unitSize());
}

TEST_P(Limits, AnAttemptToResizeAPureValueFailsAndLeavesItAsItWas) {
    const auto attempt = [this] {
        const Value value = slots_.make(U"é");
        capMemory(16 * mebibyte);
        const int isResized = callSlot(shimSlot(abi::Table::core, 432), value.get(), INT_MAX);
        std::_Exit(isResized == 0 && value.text() == "é" ? EXIT_SUCCESS : EXIT_FAILURE);
    };
    EXPECT_EXIT(attempt(), testing::ExitedWithCode(0), "");
}

TEST_P(Limits, ArraysThatValuesHaveLostTakeBoundedMemory) {
    const auto inUse = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
    std::deque<Value> values;
    const std::string text(50000, 'a');
    while (values.size() < 1000) {
        values.emplace_back(hostTcl(),
                            hostTcl().call<Tcl_Obj*>("Tcl_NewStringObj", text.c_str(), -1));
    }
    const std::size_t before = inUse();
    for (const Value& value : values) {
        slots_.expose(value);
        hostTcl().call("Tcl_GetCharLength", value.get());
    }
    EXPECT_LT(inUse(), before + 34 * mebibyte);
}

TEST_P(Limits, AFailedAllocationPanics) {
    constexpr std::size_t size = 64 * mebibyte;
    char* text = repeated("é", size);
    const auto capped = [this](Fn function, auto... arguments) {
        capMemory(16 * mebibyte);
        raw_.call(function, arguments...);
    };
    const char* const message = "tclshim: unable to allocate [0-9]{8,9} bytes";
    DynamicString string(raw_);
    const std::size_t units = size / raw_.unitSize();
    EXPECT_DEATH(capped(Fn::GetUnicode, valueOver(text, size)), message);
    EXPECT_DEATH(capped(Fn::GetUniChar, valueOver(text, size), 1), message);
    EXPECT_DEATH(capped(Fn::GetRange, valueOver(text, size), 1, -1), message);
    EXPECT_DEATH(capped(Fn::NewUnicodeObj, text, units), message);
    EXPECT_DEATH(capped(Fn::AppendUnicodeToObj, slots_.make(U"a").get(), text, units), message);
    EXPECT_DEATH(capped(Fn::UtfToUniCharDString, text, size, string.get()), message);
    EXPECT_DEATH(capped(Fn::UniCharToUtfDString, text, units, string.get()), message);
}

TEST_P(Limits, AppendingMakesDoWithLessThanItWouldLike) {
    const auto appendUnderCap = [this] {
        const Value value = hostTcl().newString(std::string(64 * mebibyte, 'a'));
        capMemory(mebibyte);
        slots_.append(value, U"b");
        std::_Exit(value.get()->bytes[64 * mebibyte] == 'b' ? EXIT_SUCCESS : EXIT_FAILURE);
    };
    EXPECT_EXIT(appendUnderCap(), testing::ExitedWithCode(0), "");
}

std::size_t bytesInUse() {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

TEST_P(Limits, IndexingInBothWidthsCachesAtMostSixBytesACharacter) {
    constexpr int size = 200000;
    for (const char32_t c : std::u32string_view(U"aé中\U0001F91D")) {
        const Value value = hostTcl().newString(encodedFor(hostTcl(), std::u32string(size, c)));
        const std::size_t before = bytesInUse();
        slots_.at(value, 0);
        for (int index = 0; index < size; ++index) {
            for (const Width width : widths) {
                const std::u32string units = unitsOf({&c, 1}, width);
                ASSERT_EQ(ValueSlots(width).at(value, index), units[index % units.size()]);
            }
        }
        EXPECT_LE(bytesInUse() - before, (c == 'a' ? 0 : 6 * size) + 10000) << +c;
    }
}

TEST(StringCommand, AResultThatDoesNotFitInMemoryIsAnError) {
    const auto convertUnderCap = [] {
        shimSlot(abi::Table::core, 0);
        hostTcl().run({"eval", "set text [string repeat a 67108864]; list"});
        capMemory(16 * mebibyte);
        const Outcome outcome = hostTcl().run({"eval", "tclshim::string toupper $text"});
        std::_Exit(outcome.errorCode == "TCL MEMORY" ? EXIT_SUCCESS : EXIT_FAILURE);
    };
    EXPECT_EXIT(convertUnderCap(), testing::ExitedWithCode(0), "");
}

} // namespace
} // namespace tclshim::test
