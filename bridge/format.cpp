// Formatting values. The host does one conversion at a time, so that the bridge can read each
// argument as 8.6 does, make a plain %d a long, and supply 8.6's prefixes for the # flag.

#include "abi/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/conversions.hpp"
#include "bridge/numbers.hpp"
#include "bridge/strings.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

/// A conversion with its stars filled in.
struct Field : Conversion {
    int least = 0; ///< Negative to pad on the right.
    std::optional<int> most{};
};

class Formatter {
public:
    Formatter(Tcl_Interp* interp, std::span<Tcl_Obj* const> arguments)
        : interp_(interp), arguments_(arguments) {}

    /// Null if there is an error.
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

    void append(std::string_view bytes) const {
        tcl9::Tcl_AppendToObj(text_, bytes.data(), std::ssize(bytes));
    }

    /// Moves to the conversion's first argument, if it has them all.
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
        if (count == "*" && Tcl_GetIntFromObj(interp_, arguments_[next_++], &result) != TCL_OK) {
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
            return host::Ref(isRead ? host::Tcl_NewDoubleObj(real) : nullptr);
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
        std::ranges::copy_if(field.flags, std::back_inserter(format),
                             [&](char flag) { return flag != '#' || !field.isInteger(); });
        if (field.least != 0) {
            format += std::to_string(std::abs(field.least));
        }
        if (field.most) {
            format.append(".").append(std::to_string(*field.most));
        }
        format.append(field.size).append(field.type);
        return tcl9::Tcl_AppendFormatToObj(interp_, target, format.c_str(), 1, &value) == TCL_OK;
    }

    /// Tcl 9 has "0d" and "0o", "0x" before capitals too, and nothing before a zero.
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

} // namespace

int Tcl_AppendFormatToObj(Tcl_Interp* interp, Tcl_Obj* target, const char* format, int objc,
                          Tcl_Obj* const* objv) {
    const host::Ref text = Formatter(interp, std::span(objv, std::max(objc, 0))).format(format);
    if (text == nullptr) {
        return TCL_ERROR;
    }
    appendText(target, host::text(text));
    return TCL_OK;
}

Tcl_Obj* Tcl_Format(Tcl_Interp* interp, const char* format, int objc, Tcl_Obj* const* objv) {
    Tcl_Obj* text = host::Tcl_NewObj();
    if (Tcl_AppendFormatToObj(interp, text, format, objc, objv) != TCL_OK) {
        host::discard(text);
        return nullptr;
    }
    return text;
}

} // namespace tclshim::bridge
