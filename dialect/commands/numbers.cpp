// The commands that read or write numbers. In 8.6 a leading zero means octal, "1_000" and "0d1" are
// not numbers, and `format`, `scan` and int() work with 64 bits.

#include "bridge/adapters.hpp"
#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/surrogates.hpp"
#include "dialect/reading/abbreviations.hpp"
#include "host/lists.hpp"

namespace tclshim::dialect {
namespace {

constexpr std::string_view integerTypes = "diuoxXb";

/// The text in which a number would be read. It is empty for a number that Tcl has computed, and
/// for a Tcl_Obj that is too long to be worth a string representation.
std::string_view digitsOf(Tcl_Obj* value) {
    constexpr tcl9::Tcl_Size longestNumber = 128;
    const bool isText =
        value->typePtr == host::state.stringType || value->typePtr == host::state.byteArrayType;
    const bool hasDigits =
        value->bytes != nullptr || (isText && tcl9::Tcl_GetCharLength(value) <= longestNumber);
    return hasDigits ? host::text(value).substr(0, longestNumber) : "";
}

/// Whether Tcl 9 may read another number in this Tcl_Obj than 8.6, or one where 8.6 reads none.
bool mayReadDifferently(Tcl_Obj* value) {
    const std::string_view text = digitsOf(value);
    const std::size_t start = text.find_first_not_of(" \t\n+-");
    if (start == std::string_view::npos || text[start] < '.' || text[start] > '9') {
        return false;
    }
    const char second = start + 1 < text.size() ? text[start + 1] : ' ';
    return (text[start] == '0' &&
            ((second >= '0' && second <= '9') || second == 'd' || second == 'D')) ||
           text.find('_') != std::string_view::npos;
}

/// Whether this is an integer from 0 to INT_MAX, or ASCII that is too short to be any other
/// integer. The width of an integer then makes no difference.
bool isSmallAndPlain(const Tcl_Obj* value) {
    constexpr std::size_t longest = 7;
    if (value->bytes == nullptr) {
        return value->typePtr == host::state.intType &&
               static_cast<std::uint64_t>(value->internalRep.wideValue) <= INT_MAX;
    }
    const std::string_view text(value->bytes, host::byteLength(value));
    return text.size() <= longest &&
           std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80 && byte != '-'; });
}

/// A format string of `format` or `scan`, with a size for each integer that 8.6 takes as a long.
struct Widened {
    explicit Widened(std::string_view format, std::string_view wantedSize = "l") {
        std::size_t copied = 0;
        for (std::size_t at = 0; (at = format.find('%', at)) != std::string_view::npos; ++at) {
            const std::size_t start = at;
            at = std::min(format.find_first_not_of("0123456789$*.-+ #", at + 1), format.size());
            const std::string_view rest = format.substr(at);
            const std::size_t size = rest.starts_with('L') || rest.starts_with('l') ? 1 : 0;
            hasPrefix |= format.substr(start, at - start).find('#') != std::string_view::npos;
            countsCharacters |= rest.starts_with('c') || (rest.starts_with('s') && at != start + 1);
            if (size < rest.size() && integerTypes.find(rest[size]) != std::string_view::npos) {
                text.append(format, copied, at - copied) += wantedSize;
                hasUnsigned |= rest[size] == 'u';
                copied = at + size;
            } else if (rest.starts_with('[')) { // A set of `scan` may hold a percent sign.
                at = std::min(format.find(']', at + (rest.starts_with("[^") ? 3 : 2)),
                              format.size());
            }
        }
        if (!text.empty()) {
            text.append(format, copied);
        }
    }

    std::string text; ///< Empty if nothing changes.
    bool hasPrefix = false;
    bool hasUnsigned = false;
    bool countsCharacters = false;
};

int format(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() < 2) {
        return original(interp, words);
    }
    if (std::ranges::all_of(words.subspan(2), isSmallAndPlain) &&
        std::ranges::none_of(words.subspan(2), mayReadDifferently) &&
        host::text(words[1]).find_first_of("#c") == std::string_view::npos) {
        return original(interp, words);
    }
    const Widened widened(host::text(words[1]));
    Arguments arguments(words);
    for (std::size_t at = 2; widened.countsCharacters && at < words.size(); ++at) {
        arguments.set(at, withPairsSplit(words[at]));
    }
    const Words values = Words(arguments).subspan(2);
    // The bridge has all of 8.6's rules, but is slower than Tcl.
    Tcl_Obj* text = nullptr;
    if (widened.hasPrefix || std::ranges::any_of(values, mayReadDifferently)) {
        text = bridge::Tcl_Format(interp, host::text(words[1]).data(),
                                  static_cast<int>(values.size()), values.data());
    } else {
        text = tcl9::Tcl_Format(
            interp, widened.text.empty() ? host::text(words[1]).data() : widened.text.c_str(),
            std::ssize(values), values.data());
    }
    return text != nullptr ? withResultJoined(interp, answer(interp, text)) : TCL_ERROR;
}

/// Tcl compiles a format that has only %s as a concatenation, and any other only if it is constant.
bool formatsMoreThanText(std::span<const Word> words) {
    const std::string_view text = words.size() > 1 ? words[1].source() : "";
    return std::ranges::adjacent_find(text, [](char first, char second) {
               return first == '%' && second != 's';
           }) != text.end();
}

/// What 8.6 makes of an integer that `scan` has read: it wraps one of 64 bits, and limits a longer.
Tcl_Obj* asLong(Tcl_Obj* value) {
    if (value->typePtr == nullptr || std::string_view(value->typePtr->name) != "bignum") {
        return value;
    }
    const host::Ref number(host::Tcl_DuplicateObj(value));
    host::dropString(number); // It has the digits as they were scanned.
    Tcl_WideInt wide = 0;
    if (bridge::Tcl_GetWideIntFromObj(nullptr, number, &wide) != TCL_OK) {
        wide = host::text(number).starts_with('-') ? INT64_MIN : INT64_MAX;
    }
    return tcl9::Tcl_NewWideIntObj(wide);
}

int scan(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() < 3 || isSmallAndPlain(words[1])) {
        return original(interp, words);
    }
    // Tcl 9 limits a long where 8.6 wraps it, so a text that is long enough for that is read whole.
    constexpr std::size_t fewestDigitsOf64Bits = 16;
    const bool mayWrap = host::text(words[1]).size() >= fewestDigitsOf64Bits &&
                         host::text(words[2]).find("ll") == std::string_view::npos &&
                         !Widened(host::text(words[2])).hasUnsigned;
    const Widened widened(host::text(words[2]), mayWrap ? "ll" : "l");
    if (widened.text.empty()) {
        return original(interp, words);
    }
    Arguments arguments(words);
    arguments.set(2, widened.text);
    const int code = arguments.passTo(original, interp);
    if (code != TCL_OK || !mayWrap) {
        return code;
    }
    const host::Ref result(host::result(interp));
    if (words.size() == 3) {
        Arguments values(host::elementsOf(result));
        for (std::size_t at = 0; at < Words(values).size(); ++at) {
            values.set(at, asLong(values[at]));
        }
        return answer(interp, host::newList(values));
    }
    Tcl_WideInt count = 0;
    tcl9::Tcl_GetWideIntFromObj(nullptr, result, &count);
    for (Tcl_Obj* variable :
         words.subspan(3).first(std::clamp<Tcl_WideInt>(count, 0, std::ssize(words) - 3))) {
        Tcl_Obj* const value = tcl9::Tcl_ObjGetVar2(interp, variable, nullptr, 0);
        if (const host::Ref wrapped(value != nullptr ? asLong(value) : nullptr); wrapped != value) {
            tcl9::Tcl_ObjSetVar2(interp, variable, nullptr, wrapped, 0);
        }
    }
    return answer(interp, result);
}

constexpr Name wideFunction = "tcl::mathfunc::wide";

/// A function that converts a number. Where 8.6 finds none, this fails as it does.
int convertNumber(const Original& original, Tcl_Interp* interp, Words words) {
    double real = 0;
    if (words.size() == 2 && mayReadDifferently(words[1]) &&
        bridge::Tcl_GetDoubleFromObj(interp, host::Ref(host::newString(host::text(words[1]))),
                                     &real) != TCL_OK) {
        return TCL_ERROR;
    }
    return withOctals<1>(original, interp, words);
}

int integerPart(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() == 2 && words[1]->typePtr == host::state.intType &&
        words[1]->bytes == nullptr) {
        return answer(interp, words[1]);
    }
    return convertNumber(words.size() == 2 ? *originalOf<wideFunction> : original, interp, words);
}

/// The text with "!" for the first character at which 8.6 would stop reading a number and Tcl 9
/// would not.
std::string stoppedAsIn86(std::string_view text, bool mayBeReal) {
    std::string stopped(text);
    const std::size_t start = text.find_first_not_of(" \t\n+-");
    const std::string_view digits =
        text.substr(start, text.find_first_not_of("0123456789", start) - start);
    const std::string_view after = text.substr(start + digits.size(), 1);
    std::size_t stop = text.find('_');
    if (digits == "0" && (after == "d" || after == "D")) {
        stop = start + 1;
    } else if (digits.starts_with('0') && digits.find_first_of("89") != std::string_view::npos &&
               !(mayBeReal && (after == "." || after == "e" || after == "E"))) {
        stop = start + digits.find_first_of("89");
    }
    if (stop != std::string_view::npos) {
        stopped[stop] = '!';
    }
    return stopped;
}

enum class NumberClass : std::uint8_t { none, real, entier, integer, wide };

NumberClass numberClassNamed(Tcl_Obj* name) {
    if (abbreviates(name, "integer", 1)) {
        return NumberClass::integer;
    }
    if (abbreviates(name, "wideinteger", 2)) {
        return NumberClass::wide;
    }
    if (abbreviates(name, "double", 2)) {
        return NumberClass::real;
    }
    return abbreviates(name, "entier", 1) ? NumberClass::entier : NumberClass::none;
}

/// Scripts learn the classes of `string is` from its error message, so that must not list "dict".
int withOldClasses(Tcl_Interp* interp, int code) {
    constexpr std::string_view added = " dict,";
    if (code == TCL_ERROR) {
        std::string message(host::text(host::result(interp)));
        if (const std::size_t start = message.rfind(added); start != std::string::npos) {
            host::setResult(interp, host::newString(message.erase(start, added.size())));
        }
    }
    return code;
}

/// `string is`. In 8.6 an "integer" has 32 bits and a "wideinteger" 64, with either sign.
int stringIs(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() < 3) {
        return original(interp, words);
    }
    Arguments arguments(words);
    if (const auto meaning = meaningOfAbbreviation("string is", host::text(words[1]));
        !meaning.empty()) {
        arguments.set(1, meaning);
    }
    const NumberClass kind = numberClassNamed(words[1]);
    Tcl_Obj* const value = words.back();
    if (kind != NumberClass::none && mayReadDifferently(value)) {
        arguments.set(words.size() - 1,
                      stoppedAsIn86(host::text(value), kind == NumberClass::real));
    }
    if (kind != NumberClass::integer && kind != NumberClass::wide) {
        return withOldClasses(interp, arguments.passTo(original, interp));
    }
    int narrow = 0;
    Tcl_WideInt wide = 0;
    const bool fits = (kind == NumberClass::integer
                           ? bridge::Tcl_GetIntFromObj(nullptr, value, &narrow)
                           : bridge::Tcl_GetWideIntFromObj(nullptr, value, &wide)) == TCL_OK;
    if (fits && words.size() == 3) {
        return answer(interp, tcl9::Tcl_NewWideIntObj(1));
    }
    // To Tcl 9's "wideinteger", 0 fits and 2**64 is too large.
    void* number = nullptr;
    int type = 0;
    const bool isInteger = fits || (tcl9::Tcl_GetNumberFromObj(nullptr, arguments[words.size() - 1],
                                                               &number, &type) == TCL_OK &&
                                    arguments[words.size() - 1]->typePtr != host::state.doubleType);
    if (isInteger) {
        arguments.set(1, "wideinteger");
        arguments.set(words.size() - 1, fits ? "0" : "18446744073709551616");
    }
    return arguments.passTo(original, interp);
}

bool asksForChangedClass(std::span<const Word> words) {
    constexpr std::array unchanged{"alnum", "alpha", "ascii", "boolean",  "control", "digit",
                                   "false", "graph", "list",  "lower",    "print",   "punct",
                                   "space", "true",  "upper", "wordchar", "xdigit"};
    return words.size() > 2 && std::ranges::count(unchanged, words[1].literal()) == 0;
}

/// An element that reads as the octal number, and still has its own text.
Tcl_Obj* withOctalValue(Tcl_Obj* element) {
    Tcl_WideInt number = 0;
    if (!mayReadDifferently(element) ||
        bridge::Tcl_GetWideIntFromObj(nullptr, element, &number) != TCL_OK) {
        return element;
    }
    return numberWithText(number, host::text(element));
}

/// `lsort` and `lsearch`, whose list is so many words from the end.
template <std::size_t fromEnd>
int searchOrSort(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    bool comparesNumbers = false;
    for (std::size_t at = 1; at + fromEnd < words.size(); ++at) {
        const std::string_view option = host::text(words[at]);
        if (!option.starts_with('-')) {
            readOctals(arguments, at, at);
        } else if (option.starts_with("-s")) {
            const std::string_view meaning = meaningOfAbbreviation(original.name(), option);
            arguments.set(at, meaning.empty() ? words[at] : host::newString(meaning));
        } else {
            comparesNumbers |= option.starts_with("-int") || option.starts_with("-rea");
        }
    }
    const std::size_t place = words.size() - fromEnd;
    if (comparesNumbers) {
        readOctals(arguments, place + 1);
        const Words elements = host::elementsOf(words[place]);
        if (std::ranges::any_of(elements, mayReadDifferently)) {
            std::vector<Tcl_Obj*> numbers(elements.size());
            std::ranges::transform(elements, numbers.begin(), withOctalValue);
            arguments.set(place, host::newList(numbers));
        }
    }
    return arguments.passTo(original, interp);
}

int setElement(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    readOctals(arguments, 2, std::max<std::size_t>(words.size(), 2) - 2);
    return arguments.passTo(original, interp);
}

/// `clock scan`. 8.6 takes a day such as the 32nd for one of the next month.
int scanClock(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    if (words.size() % 2 == 0) {
        arguments.splice(2, 0, std::array{host::newString("-validate"), host::newString("0")});
    }
    return arguments.passTo(original, interp);
}

} // namespace

Tcl_Obj* numberWithText(Tcl_WideInt number, std::string_view text) {
    Tcl_Obj* value = tcl9::Tcl_NewWideIntObj(number);
    tcl9::Tcl_InitStringRep(value, text.data(), text.size());
    return value;
}

Tcl_Obj* withOctalRead(Tcl_Obj* value) {
    constexpr std::size_t shortestOctal = 3;
    if (digitsOf(value).size() < shortestOctal) {
        return value;
    }
    const std::optional<std::string> decimal = inDecimal(host::text(value));
    return decimal ? host::newString(*decimal) : value;
}

void readOctals(Arguments& arguments, std::size_t first, std::size_t last) {
    for (std::size_t at = first; at <= last && at < Words(arguments).size(); ++at) {
        arguments.set(at, withOctalRead(arguments[at]));
    }
}

bool hasOctalLiteral(std::span<const Word> words) {
    return std::ranges::any_of(
        words, [](const Word& word) { return inDecimal(word.literal()).has_value(); });
}

void serveNumbers(Tcl_Interp* interp) {
    serve<"format", format, callIf<formatsMoreThanText>>(interp);
    serve<"scan", scan>(interp);
    if (findOriginal(interp, wideFunction.text, *originalOf<wideFunction>)) {
        serve<"tcl::mathfunc::int", integerPart>(interp);
    }
    serve<"tcl::mathfunc::double", convertNumber>(interp);
    serve<"tcl::mathfunc::entier", convertNumber>(interp);
    serve<wideFunction, convertNumber>(interp);
    serve<"tcl::string::is", stringIs, callIf<asksForChangedClass>>(interp);
    serve<"lsort", searchOrSort<1>>(interp);
    serve<"lsearch", searchOrSort<2>>(interp);
    serve<"tcl::clock::scan", scanClock>(interp);

    constexpr Compiler* callIfOctal = callIf<hasOctalLiteral>;
    serve<"after", withOctals<1>>(interp);
    serve<"incr", withOctals<2>, callIfOctal>(interp);
    serve<"lindex", withOctals<2, SIZE_MAX>, callIfOctal>(interp);
    serve<"linsert", withOctals<2>, callIfOctal>(interp);
    serve<"lrange", withOctals<2, 3>, callIfOctal>(interp);
    serve<"lrepeat", withOctals<1>>(interp);
    serve<"lreplace", withOctals<2, 3>, callIfOctal>(interp);
    serve<"lset", setElement, callIfOctal>(interp);
    serve<"seek", withOctals<2>>(interp);
    serve<"tcl::chan::seek", withOctals<2>>(interp);
    serve<"tcl::clock::add", withOctals<1, SIZE_MAX>>(interp);
    serve<"tcl::clock::format", withOctals<1>>(interp);
    serve<"tcl::dict::incr", withOctals<3>, callIfOctal>(interp);
    serve<"tcl::string::repeat", withOctals<2>>(interp);
}

} // namespace tclshim::dialect
