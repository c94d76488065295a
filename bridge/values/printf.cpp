// Tcl_ObjPrintf and Tcl_AppendPrintfToObj. They turn their C arguments into Tcl_Objs, and pass
// those to the formatter in format.cpp.

#include "bridge/adapters.hpp"
#include "bridge/patch_level.hpp"
#include "bridge/text.hpp"
#include "bridge/values/conversions.hpp"
#include "bridge/values/format.hpp"
#include "host/host.hpp"
#include "impl32/text.hpp"

#include <charconv>
#include <cstring>

namespace tclshim::bridge {
namespace {

/// Returns the part of a C string that %s prints. In these functions the precision counts bytes,
/// and a string that long need not end in a NUL. A character that the precision cuts is left out.
std::string_view takeString(const char* bytes, std::optional<int> precision) {
    if (!precision || *precision < 0) {
        return counted(bytes, -1);
    }
    const char* end = bytes + strnlen(bytes, *precision);
    const char* last = end;
    while (last > bytes && end - last < 4 && (*--last & 0xC0) == 0x80) {
    }
    const bool isCut = last < end &&
                       !impl32::Tcl_UtfCharComplete(last, static_cast<int>(end - last)) &&
                       (*last & 0xC0) == 0xC0;
    std::string_view text(bytes, isCut ? last : end);
    // On 8.6 the cut may also fall between the two surrogates of a pair.
    if (!host::isTcl9() && end - bytes == *precision && impl32::endsInHighSurrogate(text)) {
        text.remove_suffix(impl32::surrogateSize);
    }
    return text;
}

void takeArguments(const Conversion& conversion, va_list& arguments, Vector<Tcl_Obj*>& values,
                   AppendText append) {
    const auto add = [&values](Tcl_Obj* value) { values.push_back(value); };
    std::optional<int> precision;
    if (conversion.width == "*") {
        add(common::Tcl_NewWideIntObj(va_arg(arguments, int)));
    }
    if (conversion.precision == "*") {
        add(common::Tcl_NewWideIntObj(precision.emplace(va_arg(arguments, int))));
    } else if (conversion.precision) {
        precision = countIn(*conversion.precision);
    }

    if (conversion.type == "s") {
        add(host::Tcl_NewObj());
        append(values.back(), takeString(va_arg(arguments, const char*), precision));
    } else if (printsLongLongUnsigned && conversion.size == "ll" && conversion.isOneOf("uoxX")) {
        std::array<char, 24> digits{};
        const auto end =
            std::to_chars(digits.begin(), digits.end(), va_arg(arguments, unsigned long));
        add(host::newString({digits.begin(), end.ptr}));
    } else if (conversion.isInteger() || conversion.type == "c") {
        add(common::Tcl_NewWideIntObj(conversion.size.starts_with('l') ? va_arg(arguments, long)
                                                                       : va_arg(arguments, int)));
    } else if (conversion.isReal()) {
        add(common::Tcl_NewDoubleObj(va_arg(arguments, double)));
    }
}

void appendPrintf(Tcl_Obj* target, const char* format, va_list& arguments, AppendText append) {
    Vector<Tcl_Obj*> values;
    for (std::string_view rest = format; !rest.empty();) {
        takeLiteral(rest);
        if (const auto conversion = takeConversion(rest)) {
            takeArguments(*conversion, arguments, values, append);
        }
    }
    const host::Ref list(host::newList(values));
    if (appendFormatted(nullptr, target, format, values, append) != TCL_OK) {
        append(target, "Unable to format \"" + String(format) + "\" with supplied arguments: ");
        append(target, host::text(list));
    }
}

} // namespace

void Tcl_AppendPrintfToObj(Tcl_Obj* target, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(target, format, arguments, appendText);
    va_end(arguments);
}

Tcl_Obj* Tcl_ObjPrintf(const char* format, ...) {
    Tcl_Obj* text = host::Tcl_NewObj();
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(text, format, arguments, appendText);
    va_end(arguments);
    return text;
}

void Tclshim_AppendPrintfToObj(Tcl_Obj* target, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(target, format, arguments, appendUtf32Text);
    va_end(arguments);
}

Tcl_Obj* Tclshim_ObjPrintf(const char* format, ...) {
    Tcl_Obj* text = host::Tcl_NewObj();
    va_list arguments;
    va_start(arguments, format);
    appendPrintf(text, format, arguments, appendUtf32Text);
    va_end(arguments);
    return text;
}

} // namespace tclshim::bridge
