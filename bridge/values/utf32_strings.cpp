// The functions that make a Tcl_Obj from a UTF-32 caller's text, or append such text to one. As in
// Tcl 9, that text stores a character above U+FFFF in 4 bytes. Two surrogates in a row are two
// characters, wherever the host can keep them apart.

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "bridge/values/strings.hpp"
#include "impl32/reencoded.hpp"
#include "impl32/values.hpp"

namespace tclshim::bridge {
namespace {

using impl32::Reencoded;

/// A prefix of some text, and the number of bytes that it takes in Tcl 9's UTF form.
struct Fitted {
    std::string_view text;
    std::size_t sizeIn9 = 0;
};

/// Returns the longest prefix of `text`, in whole characters, that Tcl 9 could store in `room`
/// bytes.
Fitted fittedInto(std::size_t room, std::string_view text) {
    std::size_t end = 0;
    std::size_t used = 0;
    while (end != text.size()) {
        const unsigned size =
            impl32::decode<char32_t>(&text[end], text.size() - end, 0, impl32::hostUtfForm()).size;
        const unsigned sizeIn9 = std::min(size, 4U);
        if (used + sizeIn9 > room) {
            break;
        }
        end += size;
        used += sizeIn9;
    }
    return {text.substr(0, end), used};
}

} // namespace

void appendUtf32Text(Tcl_Obj* value, std::string_view text) {
    impl32::appendBytes(value, Reencoded(text).view());
}

Tcl_Obj* Tclshim_NewStringObj(const char* bytes, int length) {
    return host::newString(Reencoded(counted(bytes, length)).view());
}

void Tclshim_SetStringObj(Tcl_Obj* value, const char* bytes, int length) {
    const Reencoded reencoded(counted(bytes, length));
    const std::string_view text = reencoded.view();
    if (host::isTcl9()) {
        tcl9::Tcl_SetStringObj(value, text.data(), std::ssize(text));
    } else {
        tcl86::Tcl_SetStringObj(value, text.data(), host::narrow(text.size(), "Tcl_SetStringObj"));
    }
}

void Tclshim_AppendToObj(Tcl_Obj* value, const char* bytes, int length) {
    appendUtf32Text(value, counted(bytes, length));
}

void Tclshim_AppendObjToObj(Tcl_Obj* value, Tcl_Obj* added) {
    appendValue(value, added, impl32::appendBytes);
}

void Tclshim_AppendStringsToObjVA(Tcl_Obj* value, va_list strings) {
    while (const char* bytes = va_arg(strings, const char*)) {
        appendUtf32Text(value, bytes);
    }
}

void Tclshim_AppendStringsToObj(Tcl_Obj* value, ...) {
    va_list strings;
    va_start(strings, value);
    Tclshim_AppendStringsToObjVA(value, strings);
    va_end(strings);
}

void Tclshim_AppendLimitedToObj(Tcl_Obj* value, const char* bytes, int length, int limit,
                                const char* ellipsis) {
    const std::string_view text = counted(bytes, length);
    const std::size_t room = std::max(limit, 0);
    if (text.size() <= room || fittedInto(room, text).text.size() == text.size()) {
        appendUtf32Text(value, text);
        return;
    }
    const Fitted mark = fittedInto(room, ellipsis != nullptr ? ellipsis : "...");
    appendUtf32Text(value, fittedInto(room - mark.sizeIn9, text).text);
    appendUtf32Text(value, mark.text);
}

} // namespace tclshim::bridge
