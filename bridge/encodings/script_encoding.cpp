// Defines "tclshim-script", the encoding in which Tcl 9 reads an old script file.

#include "bridge/encodings/script_encoding.hpp"

#include "host/lifetime.hpp"

#include <algorithm>
#include <mutex>

namespace tclshim::bridge {
namespace {

host::PerLife<std::once_flag> hasScriptEncoding;

using Bytes = std::span<const unsigned char>;

constexpr int longestSequence = 4;

std::size_t announcedLength(unsigned char lead) {
    if (lead < 0xC0 || lead > 0xF4) {
        return 1;
    }
    if (lead < 0xE0) {
        return 2;
    }
    return lead < 0xF0 ? 3 : 4;
}

/// Whether the bytes are one well-formed UTF-8 sequence. Tcl's two-byte NUL, C0 80, counts as one.
/// A plain NUL does not, so that it is rewritten as C0 80.
bool isWellFormed(Bytes sequence) {
    const unsigned lead = sequence[0];
    if (sequence.size() == 1) {
        return lead != 0 && lead < 0x80;
    }
    const unsigned start = lead << 8 | sequence[1];
    const bool isOverlong = (start > 0xC080 && start < 0xC200) ||
                            (lead == 0xE0 && start < 0xE0A0) || (lead == 0xF0 && start < 0xF090);
    return !isOverlong && start < 0xF490 &&
           std::ranges::all_of(sequence.subspan(1), [](unsigned b) { return (b & 0xC0) == 0x80; });
}

int decodeScript(void*, const char* source, int sourceLength, int flags, Tcl_EncodingState*,
                 char* target, int targetLength, int* read, int* written, int* characters) {
    Bytes rest(reinterpret_cast<const unsigned char*>(source), sourceLength);
    const int limit = flags & TCL_ENCODING_CHAR_LIMIT ? *characters : INT_MAX;
    char* next = target;
    int code = TCL_OK;
    for (*characters = 0; !rest.empty() && *characters <= limit; ++*characters) {
        std::size_t length = announcedLength(rest[0]);
        if (length > rest.size() && !(flags & TCL_ENCODING_END)) {
            code = TCL_CONVERT_MULTIBYTE;
            break;
        }
        if (target + targetLength - next < longestSequence) {
            code = TCL_CONVERT_NOSPACE;
            break;
        }
        if (length <= rest.size() && isWellFormed(rest.first(length))) {
            next = std::ranges::copy(rest.first(length), next).out;
        } else {
            *next++ = static_cast<char>(0xC0 | rest[0] >> 6);
            *next++ = static_cast<char>(0x80 | (rest[0] & 0x3F));
            length = 1;
        }
        rest = rest.subspan(length);
    }
    *read = sourceLength - static_cast<int>(rest.size());
    *written = static_cast<int>(next - target);
    return code;
}

int encodeScript(void* utf8, const char* source, int sourceLength, int flags,
                 Tcl_EncodingState* state, char* target, int targetLength, int* read, int* written,
                 int* characters) {
    // The caller has already kept back one byte of the target for the terminator. Tcl_UtfToExternal
    // will keep one back too, so it is told of that byte.
    return tcl9::Tcl_UtfToExternal(nullptr, static_cast<Tcl_Encoding>(utf8), source, sourceLength,
                                   flags, state, target, targetLength + 1, read, written,
                                   characters);
}

} // namespace

const char* scriptEncoding() {
    constexpr const char* name = "tclshim-script";
    std::call_once(*hasScriptEncoding, [] {
        const tcl9::Tcl_EncodingType type{
            name, decodeScript, encodeScript, nullptr, tcl9::Tcl_GetEncoding(nullptr, "utf-8"), 1};
        tcl9::Tcl_CreateEncoding(&type);
    });
    return name;
}

} // namespace tclshim::bridge
