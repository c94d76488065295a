// `binary`, `zlib` and `encoding`. 8.6 takes any string for bytes, by the low 8 bits of each of its
// UTF-16 units, and converts any text to or from any encoding.

#include "bridge/adapters.hpp"
#include "bridge/values/byte_arrays.hpp"
#include "bridge/values/dstring.hpp"
#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/surrogates.hpp"
#include "host/lists.hpp"

#include <cfloat>
#include <cmath>

namespace tclshim::dialect {
namespace {

Tcl_Obj* lowBytesOf(Tcl_Obj* value) {
    const bool isBytes =
        value->typePtr == host::state.byteArrayType || host::bytesOf(value).data() != nullptr;
    return isBytes ? value : bridge::newLowBytes(host::text(value));
}

/// 8.6 stores the largest float for any number that is larger, where Tcl 9 stores an infinity.
Tcl_Obj* withinFloat(Tcl_Obj* value) {
    double real = 0;
    const bool isTooLarge =
        tcl9::Tcl_GetDoubleFromObj(nullptr, value, &real) == TCL_OK && std::abs(real) > FLT_MAX;
    return isTooLarge ? tcl9::Tcl_NewDoubleObj(std::copysign(FLT_MAX, real)) : withOctalRead(value);
}

/// Applies `change` to the argument of a numeric field, which is a list if the field has a count.
Tcl_Obj* withEach(Tcl_Obj* (*change)(Tcl_Obj*), Tcl_Obj* value, bool isList) {
    if (!isList) {
        return change(value);
    }
    const Words elements = host::elementsOf(value);
    Arguments changed(elements);
    for (std::size_t at = 0; at < elements.size(); ++at) {
        changed.set(at, change(elements[at]));
    }
    return Words(changed).data() != elements.data() ? host::newList(changed) : value;
}

int formatBinary(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    const std::string_view format = words.size() > 1 ? host::text(words[1]) : "";
    std::size_t next = 2;
    for (std::size_t at = 0; at < format.size() && next < words.size(); ++at) {
        const char after =
            at + 1 < format.size()
                ? format[at + (format[at + 1] == 'u' && at + 2 < format.size() ? 2 : 1)]
                : ' ';
        const bool hasCount = after == '*' || (after >= '0' && after <= '9');
        Tcl_Obj* const value = words[next];
        switch (format[at]) {
        case 'a':
        case 'A':
            arguments.set(next++, lowBytesOf(value));
            break;
        case 'b':
        case 'B':
        case 'h':
        case 'H':
            ++next;
            break;
        case 'f':
        case 'r':
        case 'R':
            arguments.set(next++, withEach(withinFloat, value, hasCount));
            break;
        case 'c':
        case 's':
        case 'S':
        case 't':
        case 'i':
        case 'I':
        case 'n':
        case 'w':
        case 'W':
        case 'm':
        case 'd':
        case 'q':
        case 'Q':
            arguments.set(next++, withEach(withOctalRead, value, hasCount));
            break;
        default: // A count, a space, or a field that takes no argument.
            break;
        }
    }
    return arguments.passTo(original, interp);
}

int withBytesAt(std::size_t at, const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    if (at != 0 && at < words.size()) {
        arguments.set(at, lowBytesOf(words[at]));
    }
    return arguments.passTo(original, interp);
}

int withBytesFirst(const Original& original, Tcl_Interp* interp, Words words) {
    return withBytesAt(1, original, interp, words);
}

int encodeBinary(const Original& original, Tcl_Interp* interp, Words words) {
    return withBytesAt(words.size() - 1, original, interp, words);
}

int zlib(const Original& original, Tcl_Interp* interp, Words words) {
    const bool takesData = words.size() > 2 && !abbreviates(words[1], "push", 1) &&
                           !abbreviates(words[1], "stream", 1);
    return withBytesAt(takesData ? 2 : 0, original, interp, words);
}

/// `encoding convertto` and `encoding convertfrom`. Where Tcl 9 succeeds, it gives 8.6's answer.
template <bool isTo>
int convert(const Original& original, Tcl_Interp* interp, Words words) {
    const int code = original(interp, words);
    if (code == TCL_OK || (words.size() != 2 && words.size() != 3)) {
        return code;
    }
    tcl9::Tcl_ResetResult(interp);
    Tcl_Encoding encoding = nullptr;
    if (words.size() == 3 &&
        bridge::Tcl_GetEncodingFromObj(interp, words[1], &encoding) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_DString converted;
    if (isTo) {
        const std::string_view text = host::text(words.back());
        bridge::Tcl_UtfToExternalDString(
            encoding, text.data(), host::narrow(text.size(), "encoding convertto"), &converted);
        host::setResult(interp,
                        host::newByteArray({reinterpret_cast<unsigned char*>(converted.string),
                                            bridge::viewOf(&converted).size()}));
    } else {
        const host::Ref source(lowBytesOf(words.back()));
        const std::span<unsigned char> bytes = host::bytesOf(source);
        bridge::Tcl_ExternalToUtfDString(encoding, reinterpret_cast<char*>(bytes.data()),
                                         host::narrow(bytes.size(), "encoding convertfrom"),
                                         &converted);
        host::setResult(interp, host::newString(bridge::viewOf(&converted)));
    }
    bridge::Tcl_DStringFree(&converted);
    if (encoding != nullptr) {
        host::Tcl_FreeEncoding(encoding);
    }
    return withResultJoined(interp, TCL_OK);
}

} // namespace

void serveBytes(Tcl_Interp* interp) {
    serve<"tcl::binary::format", formatBinary>(interp);
    serve<"tcl::binary::scan", withBytesFirst>(interp);
    serve<"tcl::binary::encode::base64", encodeBinary>(interp);
    serve<"tcl::binary::encode::hex", encodeBinary>(interp);
    serve<"tcl::binary::encode::uuencode", encodeBinary>(interp);
    serve<"tcl::encoding::convertfrom", convert<false>>(interp);
    serve<"tcl::encoding::convertto", convert<true>>(interp);
    serve<"zlib", zlib>(interp);
    // After Tcl 9.0.1 it is an ensemble, whose subcommands compiled code calls directly.
    serve<"tcl::zlib::adler32", withBytesFirst>(interp);
    serve<"tcl::zlib::compress", withBytesFirst>(interp);
    serve<"tcl::zlib::crc32", withBytesFirst>(interp);
    serve<"tcl::zlib::deflate", withBytesFirst>(interp);
    serve<"tcl::zlib::gzip", withBytesFirst>(interp);
}

} // namespace tclshim::dialect
