// Formatting. A plain %d is a long in 8.6 and an int in Tcl 9.

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "bridge/text.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace tclshim::bridge {
namespace {

/// One conversion, as in "%-08.3ld".
struct Conversion {
    std::string_view before;  ///< The literal text since the last one.
    std::string_view options; ///< Position, flags, width and precision.
    std::string_view size;
    char type;

    bool isInteger() const { return std::string_view("diuoxXb").find(type) != std::string::npos; }
    bool has(char option) const { return options.find(option) != std::string::npos; }
};

/// Takes the next complete conversion off `format`.
std::optional<Conversion> takeConversion(std::string_view& format) {
    const std::size_t start = format.find('%');
    const std::size_t size =
        start == format.npos ? start : format.find_first_not_of("0123456789$-+ #.*", start + 1);
    const std::size_t type = format.find_first_not_of("hl", size);
    if (type == format.npos) {
        return std::nullopt;
    }
    const Conversion conversion{format.substr(0, start), format.substr(start + 1, size - start - 1),
                                format.substr(size, type - size), format[type]};
    format.remove_prefix(type + 1);
    return conversion;
}

std::string widened(std::string_view format) {
    std::string result;
    while (const auto conversion = takeConversion(format)) {
        result.append(conversion->before).append("%").append(conversion->options);
        result.append(conversion->size.empty() && conversion->isInteger() ? "l" : conversion->size);
        result += conversion->type;
    }
    return result.append(format);
}

Tcl_Obj* takeString(const char* bytes, std::optional<int> precision) {
    if (!precision || *precision < 0) {
        return Tcl_NewStringObj(bytes, -1);
    }
    // Here the precision counts bytes, which need not end in a NUL, and keeps whole characters.
    const char* end = bytes + strnlen(bytes, *precision);
    const char* last = end;
    while (last > bytes && end - last < 4 && (*--last & 0xC0) == 0x80) {
    }
    const bool isCut =
        last < end && !tcl9::Tcl_UtfCharComplete(last, end - last) && (*last & 0xC0) == 0xC0;
    return Tcl_NewStringObj(bytes, static_cast<int>((isCut ? last : end) - bytes));
}

/// The C arguments of a printf-style call, as values.
std::vector<Tcl_Obj*> takeArguments(std::string_view format, va_list arguments) {
    std::vector<Tcl_Obj*> values;
    while (const auto conversion = takeConversion(format)) {
        const std::string_view options = conversion->options;
        int lastStar = 0;
        for (auto stars = std::ranges::count(options, '*'); stars > 0; --stars) {
            lastStar = va_arg(arguments, int);
            values.push_back(Tcl_NewIntObj(lastStar));
        }
        if (conversion->type == 's') {
            std::optional<int> precision;
            if (conversion->has('.')) {
                precision =
                    options.ends_with('*') ? lastStar : std::atoi(&options[options.find('.')] + 1);
            }
            values.push_back(takeString(va_arg(arguments, const char*), precision));
        } else if (conversion->isInteger() || conversion->type == 'c') {
            values.push_back(host::Tcl_NewWideIntObj(conversion->size.starts_with('l')
                                                         ? va_arg(arguments, long)
                                                         : va_arg(arguments, int)));
        } else if (std::string_view("eEfgG").find(conversion->type) != std::string::npos) {
            values.push_back(host::Tcl_NewDoubleObj(va_arg(arguments, double)));
        }
    }
    return values;
}

void appendPrintf(Tcl_Obj* target, const char* format, va_list arguments) {
    const std::vector<Tcl_Obj*> values = takeArguments(format, arguments);
    const host::Ref owner(host::newList(values));
    if (Tcl_AppendFormatToObj(nullptr, target, format, static_cast<int>(values.size()),
                              values.data()) != TCL_OK) {
        Tcl_AppendStringsToObj(target, "Unable to format \"", format,
                               "\" with supplied arguments: ", host::text(owner).data(), nullptr);
    }
}

} // namespace

int Tcl_AppendFormatToObj(Tcl_Interp* interp, Tcl_Obj* target, const char* format, int objc,
                          Tcl_Obj* const* objv) {
    return tcl9::Tcl_AppendFormatToObj(interp, target, widened(Joined(format).view()).c_str(), objc,
                                       objv);
}

Tcl_Obj* Tcl_Format(Tcl_Interp* interp, const char* format, int objc, Tcl_Obj* const* objv) {
    Tcl_Obj* text = host::Tcl_NewObj();
    if (Tcl_AppendFormatToObj(interp, text, format, objc, objv) != TCL_OK) {
        host::discard(text);
        return nullptr;
    }
    return text;
}

void Tcl_AppendPrintfToObj(Tcl_Obj* target, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(target, format, arguments);
    va_end(arguments);
}

Tcl_Obj* Tcl_ObjPrintf(const char* format, ...) {
    Tcl_Obj* text = host::Tcl_NewObj();
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(text, format, arguments);
    va_end(arguments);
    return text;
}

} // namespace tclshim::bridge
