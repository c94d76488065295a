// Turns a Call into a real call of a stubs function, and writes down what the function did.

#include "tests/support/calls.hpp"

#include "tests/support/guarded.hpp"

#include <algorithm>
#include <sstream>

namespace tclshim::test {
namespace {

using std::to_string;

std::string bytesAnswer(std::string_view bytes) {
    return hexOf(joinedSurrogates(bytes));
}

std::string offsetAnswer(const char* found, const char* text) {
    return to_string(found != nullptr ? found - text : -1);
}

std::string signAnswer(int order) {
    return to_string(std::clamp(order, -1, 1));
}

class Performance {
public:
    Performance(const StringSlots& slots, const Call& call) : slots_(slots), call_(call) {}

    std::string answer() {
        switch (call_.function) {
        case Fn::NumUtfChars:
            return to_string(invoke(countedText(), lengthOr(call_.texts[0].size())));
        case Fn::UtfCharComplete:
            return to_string(invoke(place(call_.texts[0].substr(0, number(0))), number(0)) != 0);
        case Fn::UniCharLen:
            return to_string(invoke(array(0)));
        case Fn::UniCharAtIndex:
            return characterAnswer(invoke(text(0), number(0)));
        case Fn::UniCharToLower:
        case Fn::UniCharToTitle:
        case Fn::UniCharToUpper:
            return characterAnswer(invoke(number(0)));
        case Fn::UtfAtIndex:
        case Fn::UtfFindFirst:
        case Fn::UtfFindLast:
        case Fn::UtfNext:
        case Fn::UtfPrev:
            return position();
        case Fn::UtfNcmp:
        case Fn::UtfNcasecmp:
            return signAnswer(invoke(text(0), text(1), number(0)));
        case Fn::UniCharNcmp:
        case Fn::UniCharNcasecmp:
            return signAnswer(invoke(array(0), array(1), number(0)));
        case Fn::StringMatch:
            return to_string(invoke(text(0), text(1)));
        case Fn::StringCaseMatch:
            return to_string(invoke(text(0), text(1), number(0)));
        case Fn::UniCharCaseMatch:
            return to_string(invoke(array(0), array(1), number(0)));
        case Fn::UniCharMatch:
            return to_string(invoke(array(0, false), call_.arrays[0].size(), array(1, false),
                                    call_.arrays[1].size(), number(0)));
        case Fn::Backslash:
        case Fn::UtfBackslash:
            return escape();
        case Fn::UtfToLower:
        case Fn::UtfToTitle:
        case Fn::UtfToUpper:
            return changeCase();
        case Fn::UniCharToUtf:
            return encodeEach();
        case Fn::UtfToUniChar:
            return decodeEach();
        case Fn::UniCharToUtfDString:
        case Fn::UtfToUniCharDString:
            return convert();
        case Fn::NewUnicodeObj:
            return adopt(invoke<Tcl_Obj*>(countedArray(), lengthOr(call_.arrays[0].size())));
        default:
            return call_.texts.empty() ? to_string(invoke(number(0)) != 0)
                                       : useValue(slots_.tcl().newString(call_.texts[0]));
        }
    }

    bool keptCanaries() const {
        return std::all_of(buffers(), buffers() + used_,
                           [](const Guarded& buffer) { return buffer.hasItsCanary(); });
    }

private:
    static Guarded* buffers() {
        static Guarded shared[2];
        return shared;
    }

    template <typename Result = int, typename... Arguments>
    Result invoke(Arguments... arguments) const {
        return slots_.call<Result>(call_.function, arguments...);
    }

    /// Copies `bytes` into a guarded buffer. The real Tcls read a little beyond some inputs, so for
    /// them zeros are added at the end.
    char* place(const std::string& bytes) {
        return buffers()[used_++].atEnd(slots_.isShim() ? bytes : bytes + std::string(16, '\0'));
    }

    int number(std::size_t index) const { return call_.numbers.at(index); }
    bool isTerminated() const { return !call_.numbers.empty() && number(0) < 0; }
    long lengthOr(std::size_t size) const { return isTerminated() ? -1 : static_cast<long>(size); }

    char* text(std::size_t index) { return place(call_.texts[index] + '\0'); }
    char* countedText() { return isTerminated() ? text(0) : place(call_.texts[0]); }

    char* array(std::size_t index, bool terminated = true) {
        return place(packed(call_.arrays[index], slots_.width()) +
                     std::string(terminated ? slots_.unitSize() : 0, '\0'));
    }
    char* countedArray() { return array(0, isTerminated()); }

    /// A buffer for one character, of as many bytes as the caller's TCL_UTF_MAX.
    char* characterBuffer() {
        return place(std::string(slots_.width() == Width::utf16 ? 3 : 4, 0));
    }

    std::string characterAnswer(int result) const {
        return to_string(slots_.width() == Width::utf16 ? result & 0xFFFF : result);
    }

    /// Formats an array of units as an answer, and checks that a zero unit follows it.
    std::string unitsAnswer(const char* start, std::size_t size) const {
        const std::u32string units = unpacked({start, size + slots_.unitSize()}, slots_.width());
        return units.back() != 0 ? "no terminator"
                                 : hexOf(units.substr(0, units.size() - 1), slots_.width());
    }

    std::string adopt(Tcl_Obj* value) const {
        return bytesAnswer(Value(slots_.tcl(), value).text());
    }

    std::string position() {
        if (call_.function == Fn::UtfPrev) {
            const char* start = buffers()[0].atStart(call_.texts[0] + '\0');
            return offsetAnswer(invoke<const char*>(start + number(0), start), start);
        }
        const char* start = text(0);
        return offsetAnswer(call_.function == Fn::UtfNext ? invoke<const char*>(start + number(0))
                                                          : invoke<const char*>(start, number(0)),
                            start);
    }

    std::string escape() {
        int read = -1;
        if (call_.function == Fn::Backslash) {
            const int byte = invoke<unsigned char>(text(0), &read);
            return to_string(read) + ' ' + to_string(byte);
        }
        char* out = characterBuffer();
        const std::size_t size = invoke(text(0), &read, out);
        return to_string(read) + ' ' + hexOf({out, size});
    }

    std::string changeCase() {
        char* changed = text(0);
        const std::size_t size = invoke(changed);
        return changed[size] == '\0' ? bytesAnswer({changed, size}) : "no terminator";
    }

    std::string encodeEach() {
        char* out = characterBuffer();
        std::string bytes;
        for (const char32_t c : call_.arrays[0]) {
            bytes.append(out, invoke(static_cast<int>(c), out));
        }
        return bytesAnswer(bytes);
    }

    std::string decodeEach() {
        const char* at = text(0);
        char* unit = place(std::string(slots_.unitSize(), '\0'));
        std::string steps;
        while (*at != '\0') {
            const int size = invoke(at, unit);
            const std::u32string value = unpacked({unit, slots_.unitSize()}, slots_.width());
            steps += (steps.empty() ? "" : " ") + to_string(size) +
                     hexOf(value, slots_.width()).substr(1);
            at += size;
        }
        return steps;
    }

    std::string convert() {
        DynamicString string(slots_);
        const bool decodes = call_.function == Fn::UtfToUniCharDString;
        const char* start =
            decodes ? invoke<char*>(countedText(), lengthOr(call_.texts[0].size()), string.get())
                    : invoke<char*>(countedArray(), lengthOr(call_.arrays[0].size()), string.get());
        const std::string_view bytes = string.bytes();
        if (start != bytes.data() || start[bytes.size()] != '\0' || !string.hasItsCanary()) {
            return "a damaged Tcl_DString";
        }
        return decodes ? unitsAnswer(start, bytes.size()) : bytesAnswer(bytes);
    }

    std::string useValue(const Value& value) {
        switch (call_.function) {
        case Fn::GetCharLength:
            return to_string(invoke(value.get()));
        case Fn::GetUniChar:
            return characterAnswer(invoke(value.get(), number(0)));
        case Fn::GetRange:
            return adopt(invoke<Tcl_Obj*>(value.get(), number(0), number(1)));
        case Fn::GetUnicode:
        case Fn::GetUnicodeFromObj: {
            int length =
                call_.function == Fn::GetUnicode ? slots_.call(Fn::GetCharLength, value.get()) : -1;
            const char* units = invoke<const char*>(value.get(), &length);
            return unitsAnswer(units, length * slots_.unitSize());
        }
        default:
            invoke<void>(value.get(), countedArray(), lengthOr(call_.arrays[0].size()));
            return bytesAnswer(value.text());
        }
    }

    const StringSlots& slots_;
    const Call& call_;
    std::size_t used_ = 0;
};

std::u32string parseHex(const std::string& word, std::size_t digits) {
    std::u32string values;
    for (std::size_t at = 2; at < word.size(); at += digits) {
        values += static_cast<char32_t>(std::stoul(word.substr(at, digits), nullptr, 16));
    }
    return values;
}

} // namespace

std::string perform(const StringSlots& slots, const Call& call) {
    Performance performance(slots, call);
    const std::string answer = performance.answer();
    return performance.keptCanaries() ? answer : "a write before the buffer";
}

std::string describe(const Call& call) {
    std::string text = nameOf(call.function);
    for (const std::string& bytes : call.texts) {
        text += ' ' + hexOf(bytes);
    }
    for (const std::u32string& units : call.arrays) {
        text += ' ' + hexOf(units, Width::utf32);
    }
    for (const int number : call.numbers) {
        text += ' ' + to_string(number);
    }
    return text;
}

Call parseCall(Fn function, const std::string& arguments) {
    Call call{function, {}, {}, {}};
    std::istringstream words(arguments);
    for (std::string word; words >> word;) {
        if (word[0] == 'b') {
            const std::u32string bytes = parseHex(word, 2);
            call.texts.emplace_back(bytes.begin(), bytes.end());
        } else if (word[0] == 'h' || word[0] == 'w') {
            call.arrays.push_back(parseHex(word, word[0] == 'h' ? 4 : 6));
        } else {
            call.numbers.push_back(std::stoi(word));
        }
    }
    return call;
}

} // namespace tclshim::test
