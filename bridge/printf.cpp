// Formatting C arguments, which are made into values first.

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "bridge/conversions.hpp"

#include <cstring>

namespace tclshim::bridge {
namespace {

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

void takeArguments(const Conversion& conversion, va_list& arguments, Tcl_Obj* values) {
    const auto add = [values](Tcl_Obj* value) {
        host::Tcl_ListObjAppendElement(nullptr, values, value);
    };
    std::optional<int> precision;
    if (conversion.width == "*") {
        add(Tcl_NewIntObj(va_arg(arguments, int)));
    }
    if (conversion.precision == "*") {
        add(Tcl_NewIntObj(precision.emplace(va_arg(arguments, int))));
    } else if (conversion.precision) {
        precision = countIn(*conversion.precision);
    }

    if (conversion.type == "s") {
        add(takeString(va_arg(arguments, const char*), precision));
    } else if (conversion.isInteger() || conversion.type == "c") {
        add(host::Tcl_NewWideIntObj(conversion.size.starts_with('l') ? va_arg(arguments, long)
                                                                     : va_arg(arguments, int)));
    } else if (conversion.isReal()) {
        add(host::Tcl_NewDoubleObj(va_arg(arguments, double)));
    }
}

void appendPrintf(Tcl_Obj* target, const char* format, va_list& arguments) {
    const host::Ref list(host::Tcl_NewObj());
    for (std::string_view rest = format; !rest.empty();) {
        takeLiteral(rest);
        if (const auto conversion = takeConversion(rest)) {
            takeArguments(*conversion, arguments, list);
        }
    }
    int count = 0;
    Tcl_Obj** values = nullptr;
    Tcl_ListObjGetElements(nullptr, list, &count, &values);
    if (Tcl_AppendFormatToObj(nullptr, target, format, count, values) != TCL_OK) {
        Tcl_AppendStringsToObj(target, "Unable to format \"", format,
                               "\" with supplied arguments: ", host::text(list).data(), nullptr);
    }
}

} // namespace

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
