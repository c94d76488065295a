// Tcl_Format and Tcl_AppendFormatToObj.
//
// The bridge walks the format string and has the host do one conversion at a time. On Tcl 9 that
// lets it read each argument as 8.6 does, treat a plain %d as a long, and supply 8.6's prefixes for
// the # flag. On 8.6 only UTF-32 callers come here, and the only change is that %s and %c treat a
// character above U+FFFF as one character.

#include "bridge/values/format.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/values/conversions.hpp"
#include "bridge/values/numbers.hpp"
#include "impl32/text.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

/// A conversion whose width and precision are known as numbers, each `*` having been replaced by
/// its argument.
struct Field : Conversion {
    int least = 0;             ///< The width. It is negative to pad on the right.
    std::optional<int> most{}; ///< The precision.
};

class Formatter {
public:
    // An argument may have a reference count of 0, and a temporary host::Ref would then free it. So
    // the Formatter holds a reference to each, which the destructor drops without freeing any.
    Formatter(Tcl_Interp* interp, std::span<Tcl_Obj* const> arguments)
        : interp_(interp), arguments_(arguments) {
        std::ranges::for_each(arguments_, host::retain);
    }
    Formatter(const Formatter&) = delete;
    Formatter& operator=(const Formatter&) = delete;
    ~Formatter() {
        for (Tcl_Obj* argument : arguments_) {
            --argument->refCount;
        }
    }

    /// Returns the formatted text, or null after an error.
    host::Ref format(std::string_view format) {
        while (!format.empty()) {
            append(takeLiteral(format));
            if (const auto conversion = takeConversion(format); conversion && !add(*conversion)) {
                return {};
            }
        }
        return text_;
    }

private:
    bool fail(std::string_view message, std::string_view code) const {
        host::fail(interp_, message, {"TCL", "FORMAT", code});
        return false;
    }

    void append(std::string_view bytes) const { host::append(text_, bytes); }

    bool readInt(Tcl_Obj* argument, int& result) const {
        return (host::isTcl9() ? Tcl_GetIntFromObj(interp_, argument, &result)
                               : tcl86::Tcl_GetIntFromObj(interp_, argument, &result)) == TCL_OK;
    }

    /// Points `next_` at the conversion's first argument. Fails if any of its arguments is missing,
    /// or if the format mixes positional and sequential conversions.
    bool seek(const Conversion& conversion) {
        const bool isPositional = !conversion.position.empty();
        if (isPositional_.value_or(isPositional) != isPositional) {
            return fail(R"(cannot mix "%" and "%n$" conversion specifiers)", "MIXEDSPECTYPES");
        }
        isPositional_ = isPositional;
        next_ = isPositional ? countIn(conversion.position) - 1 : next_;
        const int stars = (conversion.width == "*" ? 1 : 0) + (conversion.precision == "*" ? 1 : 0);
        if (next_ >= 0 && next_ + stars < std::ssize(arguments_)) {
            return true;
        }
        return isPositional
                   ? fail(R"("%n$" argument index out of range)", "INDEXRANGE")
                   : fail("not enough arguments for all format specifiers", "FIELDVARMISMATCH");
    }

    bool read(std::string_view count, int& result) {
        result = countIn(count);
        if (count == "*" && !readInt(arguments_[next_++], result)) {
            return false;
        }
        if (result == INT_MAX || result == INT_MIN) {
            return fail("max size for a Tcl value exceeded", "OVERFLOW");
        }
        return true;
    }

    bool add(const Conversion& conversion) {
        Field field{conversion};
        int most = 0;
        if (!seek(field) || !read(field.width, field.least) ||
            !read(field.precision.value_or(""), most)) {
            return false;
        }
        field.least = field.has('-') ? -std::abs(field.least) : field.least;
        field.most = field.precision ? std::optional(std::max(most, 0)) : std::nullopt;
        if (!host::isTcl9()) {
            return addIn86(field, arguments_[next_++]);
        }
        const host::Ref value = valueFor(field, arguments_[next_++]);
        if (value == nullptr) {
            return false;
        }
        if (field.isInteger() && field.size.empty()) {
            field.size = "l";
        }
        return field.isInteger() && field.has('#') ? addPrefixed(field, value)
                                                   : convert(text_, field, value);
    }

    bool addIn86(const Field& field, Tcl_Obj* argument) const {
        if (field.type == "s") {
            const std::string_view text = host::text(argument);
            const std::size_t end =
                field.most ? impl32::offsetOf<char32_t>(text, *field.most) : text.size();
            return addPadded(field, text.substr(0, end));
        }
        if (field.type == "c") {
            int character = 0;
            std::array<char, 4> bytes{};
            return readInt(argument, character) &&
                   addPadded(field, {bytes.data(), impl32::encode(character, bytes.data())});
        }
        return convert(text_, field, argument);
    }

    bool addPadded(const Field& field, std::string_view text) const {
        const std::size_t least = std::abs(field.least);
        const std::size_t length = least != 0 ? impl32::count<char32_t>(text) : 0;
        const String padding(least - std::min(least, length), field.has('0') ? '0' : ' ');
        append(field.least < 0 ? text : padding);
        append(field.least < 0 ? padding : text);
        return true;
    }

    host::Ref valueFor(const Field& field, Tcl_Obj* argument) const {
        int character = 0;
        double real = 0;
        if (field.type == "s") {
            return host::Ref(argument);
        }
        if (field.type == "c") {
            const bool isRead = Tcl_GetIntFromObj(interp_, argument, &character) == TCL_OK;
            return host::Ref(isRead ? Tcl_NewIntObj(character) : nullptr);
        }
        if (field.isReal()) {
            const bool isRead = Tcl_GetDoubleFromObj(interp_, argument, &real) == TCL_OK;
            return host::Ref(isRead ? common::Tcl_NewDoubleObj(real) : nullptr);
        }
        if (field.type.empty()) {
            fail("format string ended in middle of field specifier", "INCOMPLETE");
        } else if (!field.isInteger()) {
            fail("bad field specifier \"" + String(field.type) + '"', "BADTYPE");
        } else if (field.type == "u" && field.size == "ll") {
            fail("unsigned bignum format is invalid", "BADUNSIGNED");
        } else {
            return integerAs86(interp_, argument);
        }
        return {};
    }

    bool convert(Tcl_Obj* target, const Field& field, Tcl_Obj* value) const {
        String format = field.least < 0 ? "%-" : "%";
        std::ranges::copy_if(field.flags, std::back_inserter(format), [&](char flag) {
            return flag != '#' || !field.isInteger() || !host::isTcl9();
        });
        if (field.least != 0) {
            format += std::to_string(std::abs(field.least));
        }
        if (field.most) {
            format.append(".").append(std::to_string(*field.most));
        }
        format.append(field.size).append(field.type);
        return (host::isTcl9()
                    ? tcl9::Tcl_AppendFormatToObj(interp_, target, format.c_str(), 1, &value)
                    : tcl86::Tcl_AppendFormatToObj(interp_, target, format.c_str(), 1, &value)) ==
               TCL_OK;
    }

    /// Formats an integer that has the # flag, with 8.6's prefixes. Tcl 9's differ: it writes "0d"
    /// for decimal, "0o" for octal and "0x" even for %X, and gives zero no prefix.
    bool addPrefixed(const Field& field, Tcl_Obj* value) const {
        Field bare = field;
        bare.least = 0;
        const host::Ref converted(host::Tcl_NewObj());
        if (!convert(converted, bare, value)) {
            return false;
        }
        String number(host::text(converted));
        std::size_t digits = number.find_first_not_of("+- ");
        if (field.isOneOf("xXb")) {
            number.insert(digits, "0" + String(field.type));
            digits += 2;
        } else if (field.type == "o" && number[digits] != '0') {
            number.insert(digits, "0");
        }
        const std::size_t room = std::max<std::size_t>(std::abs(field.least), number.size());
        if (field.has('0') && !field.most) {
            number.insert(digits, room - number.size(), '0');
        }
        append(number.insert(field.least < 0 ? number.size() : 0, room - number.size(), ' '));
        return true;
    }

    Tcl_Interp* interp_;
    std::span<Tcl_Obj* const> arguments_;
    std::ptrdiff_t next_ = 0;
    std::optional<bool> isPositional_;
    host::Ref text_{host::Tcl_NewObj()};
};

Tcl_Obj* newFormatted(Tcl_Interp* interp, const char* format, std::span<Tcl_Obj* const> arguments,
                      AppendText append) {
    Tcl_Obj* text = host::Tcl_NewObj();
    if (appendFormatted(interp, text, format, arguments, append) != TCL_OK) {
        host::discard(text);
        return nullptr;
    }
    return text;
}

std::span<Tcl_Obj* const> argumentsOf(int objc, Tcl_Obj* const* objv) {
    return {objv, static_cast<std::size_t>(std::max(objc, 0))};
}

} // namespace

int appendFormatted(Tcl_Interp* interp, Tcl_Obj* target, const char* format,
                    std::span<Tcl_Obj* const> arguments, AppendText append) {
    const host::Ref text = Formatter(interp, arguments).format(format);
    if (text == nullptr) {
        return TCL_ERROR;
    }
    append(target, host::text(text));
    return TCL_OK;
}

int Tcl_AppendFormatToObj(Tcl_Interp* interp, Tcl_Obj* target, const char* format, int objc,
                          Tcl_Obj* const* objv) {
    return appendFormatted(interp, target, format, argumentsOf(objc, objv), appendText);
}

int Tclshim_AppendFormatToObj(Tcl_Interp* interp, Tcl_Obj* target, const char* format, int objc,
                              Tcl_Obj* const* objv) {
    return appendFormatted(interp, target, format, argumentsOf(objc, objv), appendUtf32Text);
}

Tcl_Obj* Tcl_Format(Tcl_Interp* interp, const char* format, int objc, Tcl_Obj* const* objv) {
    return newFormatted(interp, format, argumentsOf(objc, objv), appendText);
}

Tcl_Obj* Tclshim_Format(Tcl_Interp* interp, const char* format, int objc, Tcl_Obj* const* objv) {
    return newFormatted(interp, format, argumentsOf(objc, objv), appendUtf32Text);
}

} // namespace tclshim::bridge
