// Numbers and booleans as 8.6 reads them: a leading 0 is octal, "1_000" and "0d1" are not numbers,
// and an integer may take the whole unsigned range of its C type, with either sign.

#include "bridge/values/numbers.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"

#include <algorithm>
#include <optional>

namespace tclshim::bridge {
namespace {

/// The values of Tcl 9's TCL_NUMBER_INT, TCL_NUMBER_BIG and TCL_NUMBER_NAN, by which
/// Tcl_GetNumberFromObj says what it found.
enum { tcl9Integer = 2, tcl9BigInteger = 3, tcl9NaN = 5 };

constexpr std::string_view spaces = " \t\n\v\f\r";

/// Tests for the common case: Tcl 9 has already parsed the Tcl_Obj as an integer, and 8.6 would
/// have found the same integer.
bool isPlainInteger(const Tcl_Obj* value) {
    if (value->typePtr != host::state.intType) {
        return false;
    }
    const char* bytes = value->bytes;
    if (bytes == nullptr || bytes[1] == '\0') {
        return true;
    }
    bytes += *bytes == '-' ? 1 : 0;
    if (*bytes == '0') {
        return false;
    }
    while (*bytes >= '0' && *bytes <= '9') {
        ++bytes;
    }
    return *bytes == '\0';
}

/// If `text`, from `start` on, is an integer with a leading zero, returns the offset of the digits
/// after that zero.
std::optional<std::size_t> octalDigits(std::string_view text, std::size_t start) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", start), text.size());
    if (end - start < 2 || text[start] != '0' ||
        text.find_first_not_of(spaces, end) != std::string_view::npos) {
        return std::nullopt;
    }
    return start + 1;
}

/// Whether `text` starts with a number that would be octal if it had no digit 8 or 9.
bool startsAsBadOctal(std::string_view text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    return digits.starts_with('0') && digits.find_first_of("89") != std::string_view::npos &&
           text.find_first_of(".eE") != digits.size();
}

/// Repairs the length of a Tcl_Obj that old code has built on its stack to parse a C string. Such
/// code sets 8.6's 32-bit length and leaves junk in the padding after it, which Tcl 9 reads as the
/// upper 32 bits. A string representation holds no NUL before its end, so a NUL at the offset that
/// the lower 32 bits give proves that the upper bits are junk.
void clearLengthPadding(Tcl_Obj* value) {
    const auto lowerBits = static_cast<std::uint32_t>(value->length);
    if (value->bytes != nullptr && host::byteLength(value) != lowerBits &&
        value->bytes[lowerBits] == '\0') {
        host::setBytes(value, value->bytes, lowerBits);
    }
}

/// Zeroes the length of a new number. Old code may install a string representation in it by hand,
/// such as the digits that it was read from, and then writes only the lower 32 bits of the length.
/// Tcl 9 leaves that field as it was in the last Tcl_Obj to use the memory.
Tcl_Obj* withClearLength(Tcl_Obj* value) {
    reinterpret_cast<tcl9::Obj*>(value)->length = 0;
    return value;
}

/// Fails with 8.6's message `expected ... but got "text"`. Tcl 9's own message may say "a list"
/// instead of quoting the text. `kind` is the last word of the error code.
int failExpecting(Tcl_Interp* interp, std::string_view expected, std::string_view text,
                  std::string_view kind, const char* hint = "") {
    if (interp == nullptr) {
        return TCL_ERROR;
    }
    constexpr int quotedBytes = 50;
    Tcl_Obj* message = host::newString("expected " + String(expected) + " but got \"");
    tcl9::Tcl_AppendLimitedToObj(message, text.data(), std::ssize(text), quotedBytes, "");
    host::append(message, "\"" + String(hint));
    return host::fail(interp, host::text(host::Ref(message)), {"TCL", "VALUE", kind});
}

bool hasNumberType(const Tcl_Obj* value) {
    const Tcl_ObjType* type = value->typePtr;
    return type == host::state.intType || type == host::state.doubleType ||
           (type != nullptr && std::string_view(type->name) == "bignum");
}

/// Converts to a Tcl_Obj in which Tcl 9 finds the number that 8.6 would find in the original. That
/// is usually the original itself. An octal "010" becomes "0o10", and a string that only Tcl 9
/// takes for a number becomes an empty one, so that parsing it fails.
///
/// But a Tcl_Obj that has the type of a number always converts, because code that has seen the type
/// does not check for failure. asIn86 removes such a type wherever the bridge hands a Tcl_Obj over.
class Number {
public:
    explicit Number(Tcl_Obj* value) : original_(value), value_(value) {
        if (value->bytes == nullptr && value->typePtr == host::state.doubleType) {
            return;
        }
        clearLengthPadding(value);
        const std::string_view text = host::text(value);
        std::size_t start = std::min(text.find_first_not_of(spaces), text.size());
        start += text.substr(start).starts_with('-') || text.substr(start).starts_with('+') ? 1 : 0;
        const std::string_view prefix = text.substr(start, 2);
        isBadOctal_ = startsAsBadOctal(text.substr(start));
        const bool isOnlyIn9 = isBadOctal_ || prefix == "0d" || prefix == "0D" ||
                               text.find('_') != std::string_view::npos;
        if (isOnlyIn9 && !hasNumberType(value)) {
            value_ = rewritten_ = host::Ref(host::Tcl_NewObj());
        } else if (const auto digits = octalDigits(text, start); digits && !isOnlyIn9) {
            value_ = rewritten_ = host::Ref(host::newString(String(text).insert(*digits, "o")));
        }
    }

    operator Tcl_Obj*() const { return value_; }

    int fail(Tcl_Interp* interp, std::string_view expected) const {
        const bool hints = isBadOctal_ && expected != "integer";
        return failExpecting(interp, expected, host::text(original_), "NUMBER",
                             hints ? " (looks like invalid octal number)" : "");
    }

private:
    Tcl_Obj* original_;
    Tcl_Obj* value_;
    host::Ref rewritten_;
    bool isBadOctal_ = false;
};

int failTooLarge(Tcl_Interp* interp) {
    constexpr std::string_view message = "integer value too large to represent";
    return host::fail(interp, message, {"ARITH", "IOVERFLOW", message});
}

int failNotInteger(Tcl_Interp* interp, Tcl_Obj* value) {
    if (interp == nullptr) {
        return TCL_ERROR;
    }
    return host::fail(interp, "expected integer but got \"" + String(host::text(value)) + '"',
                      {"TCL", "VALUE", "INTEGER"});
}

[[gnu::noinline]] int parseInteger(Tcl_Interp* interp, Tcl_Obj* value, Tcl_WideInt* result) {
    if (value->typePtr == host::state.doubleType) {
        return failNotInteger(interp, value);
    }
    const Number number(value);
    if (tcl9::Tcl_GetWideIntFromObj(nullptr, number, result) == TCL_OK) {
        return TCL_OK;
    }
    tcl9::mp_int big{};
    if (tcl9::Tcl_GetBignumFromObj(nullptr, number, &big) != TCL_OK) {
        return number.fail(interp, "integer");
    }
    const bool fits = tcl9::TclBN_mp_count_bits(&big) <= 64;
    if (fits) {
        const std::uint64_t magnitude = tcl9::TclBN_mp_get_mag_u64(&big);
        *result = static_cast<Tcl_WideInt>(big.sign != 0 ? -magnitude : magnitude);
    }
    tcl9::TclBN_mp_clear(&big);
    return fits ? TCL_OK : failTooLarge(interp);
}

[[gnu::noinline]] int parseInt(Tcl_Interp* interp, Tcl_Obj* value, Tcl_WideInt* result) {
    const Number number(value);
    void* parsed = nullptr;
    int type = 0;
    tcl9::Tcl_GetNumberFromObj(nullptr, number, &parsed, &type);
    if (type == tcl9Integer) {
        *result = *static_cast<Tcl_WideInt*>(parsed);
        return TCL_OK;
    }
    return type == tcl9BigInteger || type == tcl9NaN ? failTooLarge(interp)
                                                     : failNotInteger(interp, value);
}

/// Parses an index of the form "end", "end+N", "end-N", "M+N" or "M-N".
std::optional<int> readOffsetIndex(std::string_view text, int end) {
    if (!text.empty() && std::string_view("end").starts_with(text)) {
        return end;
    }
    const std::size_t sign = text.find_first_of("+-", 1);
    int base = end;
    int offset = 0;
    const auto read = [](std::string_view digits, int* result) {
        return Tcl_GetIntFromObj(nullptr, host::Ref(host::newString(digits)), result) == TCL_OK;
    };
    if (sign == std::string_view::npos || !read(text.substr(sign + 1), &offset) ||
        (text.substr(0, sign) != "end" && !read(text.substr(0, sign), &base))) {
        return std::nullopt;
    }
    return static_cast<int>(text[sign] == '+' ? long{base} + offset : long{base} - offset);
}

/// Parses a C string with a function, such as Tcl_GetIntFromObj, that takes a Tcl_Obj.
template <typename Result>
int readText(int (*reader)(Tcl_Interp*, Tcl_Obj*, Result*), Tcl_Interp* interp, const char* text,
             Result* result) {
    return reader(interp, host::Ref(Tcl_NewStringObj(text, -1)), result);
}

int readBoolean(Tcl_Interp* interp, Tcl_Obj* value, int* result) {
    return tcl9::Tcl_GetBoolFromObj(interp, value, sizeof(int), reinterpret_cast<char*>(result));
}

} // namespace

host::Ref integerAs86(Tcl_Interp* interp, Tcl_Obj* value) {
    if (isPlainInteger(value)) {
        return host::Ref(value);
    }
    const Number number(value);
    void* parsed = nullptr;
    int type = 0;
    tcl9::Tcl_GetNumberFromObj(nullptr, number, &parsed, &type);
    if (type != tcl9Integer && type != tcl9BigInteger) {
        number.fail(interp, "integer");
        return {};
    }
    return host::Ref(number);
}

int Tcl_GetWideIntFromObj(Tcl_Interp* interp, Tcl_Obj* value, Tcl_WideInt* result) {
    if (isPlainInteger(value)) [[likely]] {
        *result = value->internalRep.wideValue;
        return TCL_OK;
    }
    return parseInteger(interp, value, result);
}

int Tcl_GetLongFromObj(Tcl_Interp* interp, Tcl_Obj* value, long* result) {
    return Tcl_GetWideIntFromObj(interp, value, reinterpret_cast<Tcl_WideInt*>(result));
}

int Tcl_GetIntFromObj(Tcl_Interp* interp, Tcl_Obj* value, int* result) {
    constexpr Tcl_WideInt limit = UINT_MAX;
    Tcl_WideInt wide = 0;
    if (isPlainInteger(value)) [[likely]] {
        wide = value->internalRep.wideValue;
    } else if (parseInt(interp, value, &wide) != TCL_OK) {
        return TCL_ERROR;
    }
    if (wide > limit || wide < -limit) [[unlikely]] {
        return failTooLarge(interp);
    }
    *result = static_cast<int>(wide);
    return TCL_OK;
}

int Tcl_GetDoubleFromObj(Tcl_Interp* interp, Tcl_Obj* value, double* result) {
    if (isPlainInteger(value) ||
        (value->typePtr == host::state.doubleType && value->bytes == nullptr)) {
        return tcl9::Tcl_GetDoubleFromObj(interp, value, result);
    }
    const Number number(value);
    if (tcl9::Tcl_GetDoubleFromObj(nullptr, number, result) == TCL_OK) {
        return TCL_OK;
    }
    const bool isNaN = value->typePtr == host::state.doubleType && number == value;
    return isNaN ? tcl9::Tcl_GetDoubleFromObj(interp, value, result)
                 : number.fail(interp, "floating-point number");
}

int Tcl_GetBooleanFromObj(Tcl_Interp* interp, Tcl_Obj* value, int* result) {
    if (isPlainInteger(value) || value->typePtr == host::state.booleanType) {
        *result = value->internalRep.wideValue != 0;
        return TCL_OK;
    }
    const Number number(value);
    if (readBoolean(nullptr, number, result) == TCL_OK) {
        // A binding may learn the Tcl_ObjType of a boolean from a sample that it converts here.
        if (sortsByType->load(std::memory_order_relaxed) &&
            value->typePtr == host::state.booleanType) {
            giveTypeOf86(value);
        }
        return TCL_OK;
    }
    const bool isNaN = value->typePtr == host::state.doubleType && number == value;
    return isNaN ? readBoolean(interp, value, result) : number.fail(interp, "boolean value");
}

int Tcl_GetBoolean(Tcl_Interp* interp, const char* text, int* result) {
    if (tcl9::Tcl_GetBool(nullptr, text, sizeof(int), reinterpret_cast<char*>(result)) == TCL_OK) {
        return TCL_OK;
    }
    return failExpecting(interp, "boolean value", text, "BOOLEAN");
}

int Tcl_GetInt(Tcl_Interp* interp, const char* text, int* result) {
    return readText(Tcl_GetIntFromObj, interp, text, result);
}

int Tcl_GetDouble(Tcl_Interp* interp, const char* text, double* result) {
    return readText(Tcl_GetDoubleFromObj, interp, text, result);
}

int Tcl_GetIntForIndex(Tcl_Interp* interp, Tcl_Obj* value, int end, int* result) {
    tcl9::Tcl_Size index = 0;
    const int code = tcl9::Tcl_GetIntForIndex(interp, value, end, &index);
    if (code == TCL_OK && result != nullptr) {
        *result = static_cast<int>(std::clamp<tcl9::Tcl_Size>(index, INT_MIN, INT_MAX));
    }
    return code;
}

int TclGetIntForIndex(Tcl_Interp* interp, Tcl_Obj* value, int end, int* result) {
    // This function returns a negative index as it is. Its successor, Tcl_GetIntForIndex, does not
    // tell negative indices apart, so it is only the last resort.
    if (Tcl_GetIntFromObj(nullptr, value, result) == TCL_OK) {
        return TCL_OK;
    }
    if (const auto index = readOffsetIndex(host::text(value), end)) {
        *result = *index;
        return TCL_OK;
    }
    return Tcl_GetIntForIndex(interp, value, end, result);
}

Tcl_Obj* Tcl_NewWideIntObj(Tcl_WideInt number) {
    return withClearLength(tcl9::Tcl_NewWideIntObj(number));
}

Tcl_Obj* Tcl_NewIntObj(int number) {
    return Tcl_NewWideIntObj(number);
}

Tcl_Obj* Tcl_NewDoubleObj(double number) {
    return withClearLength(tcl9::Tcl_NewDoubleObj(number));
}

Tcl_Obj* Tcl_NewBooleanObj(int truth) {
    return Tcl_NewWideIntObj(truth != 0);
}

Tcl_Obj* Tcl_DbNewWideIntObj(Tcl_WideInt number, const char* file, int line) {
    return withClearLength(tcl9::Tcl_DbNewWideIntObj(number, file, line));
}

Tcl_Obj* Tcl_DbNewDoubleObj(double number, const char* file, int line) {
    return withClearLength(tcl9::Tcl_DbNewDoubleObj(number, file, line));
}

Tcl_Obj* Tcl_DbNewBooleanObj(int truth, const char* file, int line) {
    return Tcl_DbNewWideIntObj(truth != 0, file, line);
}

void Tcl_SetIntObj(Tcl_Obj* value, int number) {
    host::Tcl_SetWideIntObj(value, number);
}

void Tcl_SetBooleanObj(Tcl_Obj* value, int truth) {
    host::Tcl_SetWideIntObj(value, truth != 0);
}

} // namespace tclshim::bridge
