// The timed loop of each workload, and the table that lists the workloads.

#include "tests/benchmarks/strings/workloads.hpp"

namespace tclshim::bench {
namespace {

using benchmark::DoNotOptimize;
using benchmark::State;
using test::callSlot;
using test::DynamicString;
using test::Fn;
using test::StringSlots;
using test::Value;
using test::Width;

/// The text as an array of the contender's width, in a buffer that the next call reuses.
std::string_view arrayOf(const Contender& contender, const std::string& text) {
    static DynamicString array(StringSlots::ofShim(Width::utf32));
    array.clear();
    StringSlots::ofShim(contender.width)
        .call(Fn::UtfToUniCharDString, text.data(), text.size(), array.get());
    return array.bytes();
}

int lengthOf(const Contender& contender, const std::string& text) {
    return StringSlots::ofShim(contender.width).call(Fn::NumUtfChars, text.data(), text.size());
}

template <typename... Arguments>
void repeatCall(State& state, abi::Function function, Arguments... arguments) {
    while (state.KeepRunning()) {
        DoNotOptimize(callSlot(function, arguments...));
    }
}

void count(State& state, const Contender& contender, const std::string& text) {
    repeatCall(state, contender.function, text.data(), text.size());
}

void findLastIndex(State& state, const Contender& contender, const std::string& text) {
    repeatCall(state, contender.function, text.c_str(), lengthOf(contender, text) - 1);
}

/// Times a conversion into a Tcl_DString. The Tcl_DString is reused, so that no contender's time
/// includes allocating it.
void convert(State& state, const Contender& contender, const char* input, std::size_t length) {
    DynamicString output(contender.slots);
    callSlot(contender.function, input, length, output.get());
    while (state.KeepRunning()) {
        output.clear();
        DoNotOptimize(callSlot(contender.function, input, length, output.get()));
    }
}

void decode(State& state, const Contender& contender, const std::string& text) {
    convert(state, contender, text.data(), text.size());
}

void encode(State& state, const Contender& contender, const std::string& text) {
    convert(state, contender, arrayOf(contender, text).data(), lengthOf(contender, text));
}

void compareEqualTexts(State& state, const Contender& contender, const std::string& text) {
    repeatCall(state, contender.function, text.c_str(), std::string(text).c_str(),
               lengthOf(contender, text));
}

void findAbsentCharacter(State& state, const Contender& contender, const std::string& text) {
    repeatCall(state, contender.function, text.c_str(), int{U'Ω'});
}

void matchAbsentSuffix(State& state, const Contender& contender, const std::string& text) {
    repeatCall(state, contender.function, text.c_str(), "*.txt", 0);
}

void raiseCase(State& state, const Contender& contender, const std::string& text) {
    if (&contender.slots.tcl() == &test::tcl86() && !contender.slots.isShim() &&
        text.find_first_of("\xF0\xF1\xF2\xF3\xF4") != std::string::npos) {
        state.SkipWithError("Tcl 8.6 crashes on this text");
    }
    for (std::string copy; state.KeepRunning();) {
        copy = text;
        DoNotOptimize(callSlot(contender.function, copy.data()));
    }
}

/// Makes a new Tcl_Obj and fetches each of its characters, alternating between the contender's
/// function and `second`.
void walk(State& state, const Contender& contender, const std::string& text, abi::Function second) {
    const int length =
        StringSlots::ofShim(Width::utf32).call(Fn::NumUtfChars, text.data(), text.size());
    const abi::Function functions[] = {contender.function, second};
    while (state.KeepRunning()) {
        const Value value = contender.slots.tcl().newString(text);
        for (int index = 0; index < length; ++index) {
            DoNotOptimize(callSlot(functions[index % 2], value.get(), index));
        }
    }
}

void indexEach(State& state, const Contender& contender, const std::string& text) {
    walk(state, contender, text, contender.function);
}

/// Indexes one Tcl_Obj in UTF-16 and UTF-32 by turns. A real Tcl has only one width, and uses that
/// for every call.
void indexEachInBothWidths(State& state, const Contender& contender, const std::string& text) {
    walk(state, contender, text,
         contender.slots.isShim() ? StringSlots::ofShim(test::widths[0])[Fn::GetUniChar]
                                  : contender.function);
}

/// Builds the text in pieces of eight units, and then asks for its string.
void append(State& state, const Contender& contender, const std::string& text) {
    const std::string_view array = arrayOf(contender, text);
    const auto unit = static_cast<std::size_t>(contender.width);
    const abi::Function getString = contender.slots.tcl().exported("Tcl_GetStringFromObj");
    while (state.KeepRunning()) {
        const Value value = contender.slots.tcl().newString("");
        for (std::size_t at = 0; at < array.size(); at += 8 * unit) {
            callSlot(contender.function, value.get(), &array[at],
                     std::min<std::size_t>(8, (array.size() - at) / unit));
        }
        DoNotOptimize(callSlot(getString, value.get(), nullptr));
    }
}

constexpr Workload workloads[] = {
#if TCLSHIM_COMPAT16
    {"count16", Fn::NumUtfChars, Width::utf16, 312, count},
    {"index16", Fn::UtfAtIndex, Width::utf16, 325, findLastIndex},
    {"decode16", Fn::UtfToUniCharDString, Width::utf16, 355, decode},
    {"encode16", Fn::UniCharToUtfDString, Width::utf16, 354, encode},
#endif
    {"count32", Fn::NumUtfChars, Width::utf32, 669, count},
    {"index32", Fn::UtfAtIndex, Width::utf32, 671, findLastIndex},
    {"decode32", Fn::UtfToUniCharDString, Width::utf32, 648, decode},
    {"encode32", Fn::UniCharToUtfDString, Width::utf32, 647, encode},
    {"compare", Fn::UtfNcmp, Width::utf32, 0, compareEqualTexts},
    {"find", Fn::UtfFindFirst, Width::utf32, 0, findAbsentCharacter},
    {"match", Fn::StringCaseMatch, Width::utf32, 0, matchAbsentSuffix},
    {"toupper", Fn::UtfToUpper, Width::utf32, 0, raiseCase},
    {"walk", Fn::GetUniChar, Width::utf32, 0, indexEach},
    {"walk-both", Fn::GetUniChar, Width::utf32, 0, indexEachInBothWidths},
    {"append", Fn::AppendUnicodeToObj, Width::utf32, 0, append},
};

} // namespace

std::span<const Workload> allWorkloads() {
    return workloads;
}

std::vector<Contender> contendersFor(const Workload& workload) {
    const StringSlots shim = StringSlots::ofShim(workload.width);
    const StringSlots older = StringSlots::ofRealTcl(Width::utf16);
    const StringSlots newer = StringSlots::ofRealTcl(Width::utf32);
    std::vector<Contender> contenders{
        {"tclshim", shim, shim[workload.function], workload.width},
        {"tcl9", newer,
         workload.slot != 0 ? test::tcl9().slot(workload.slot) : newer[workload.function],
         workload.width}};
    if (TCLSHIM_COMPAT16) {
        contenders.push_back({"tcl86", older, older[workload.function], Width::utf16});
    }
    return contenders;
}

} // namespace tclshim::bench
