// Tcl_ExternalToUtf, Tcl_UtfToExternal and their Tcl_DString variants. A UTF-16 caller gets 8.6's
// behaviour on Tcl 9, and a UTF-32 caller gets whole characters on both hosts. This file chooses
// the converter for each encoding, and the functions of engine.hpp run it.

#include "bridge/adapters.hpp"
#include "bridge/encodings/controls.hpp"
#include "bridge/encodings/defined.hpp"
#include "bridge/patch_level.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"
#include "impl32/utf8.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

using abi::Unit;

constexpr int wholeInput = TCL_ENCODING_START | TCL_ENCODING_END;
constexpr int knownFlags = wholeInput | TCL_ENCODING_STOPONERROR | TCL_ENCODING_NO_TERMINATE;

/// Translates 8.x's flags for the host. With neither TCL_ENCODING_STOPONERROR nor a profile, 8.x is
/// lenient and Tcl 9 is strict, so Tcl 9 must be asked for the profile "tcl8".
int hostFlags(int flags) {
    if (!host::isTcl9()) {
        return flags;
    }
    const bool isDefault =
        (flags & TCL_ENCODING_STOPONERROR) == 0 && flags < tcl9::encodingProfileTcl8;
    return (flags & ~TCL_ENCODING_STOPONERROR) | (isDefault ? tcl9::encodingProfileTcl8 : 0);
}

template <typename Function>
Progress callHost(Function function, void* encoding, const Request& request, int room) {
    Progress done;
    done.code =
        function(nullptr, static_cast<Tcl_Encoding>(encoding), request.source.data(),
                 static_cast<int>(request.source.size()), hostFlags(request.flags), request.state,
                 request.target.data(), room, &done.read, &done.wrote, &done.chars);
    return done;
}

Progress decodeInHost(void* encoding, const Request& request) {
    Request bare = request;
    bare.flags |= TCL_ENCODING_NO_TERMINATE;
    const auto room = static_cast<int>(request.target.size());
    return host::isTcl9() ? callHost(tcl9::Tcl_ExternalToUtf, encoding, bare, room)
                          : callHost(tcl86::Tcl_ExternalToUtf, encoding, bare, room);
}

std::string_view nameOf(void* encoding) {
    return host::Tcl_GetEncodingName(static_cast<Tcl_Encoding>(encoding));
}

/// Does what 8.6 does when the input of a table-driven encoding ends in the lead byte of a two-byte
/// character. The request's source is what the host has left unread.
Progress decodeLastLeadByte(void* encoding, const Request& request) {
    if (!decodesUnfinishedCharacter || request.source.size() != 1 ||
        nameOf(encoding).starts_with("iso2022")) {
        return {TCL_CONVERT_MULTIBYTE};
    }
    if ((request.flags & TCL_ENCODING_STOPONERROR) != 0) {
        return {TCL_CONVERT_SYNTAX};
    }
    if (request.target.size() < 2) {
        return {TCL_CONVERT_NOSPACE};
    }
    const auto byte = static_cast<unsigned char>(request.source[0]);
    const auto size = impl32::encode(byte, request.target.data(), impl32::UtfForm::whole);
    return {TCL_OK, 1, static_cast<int>(size), 1};
}

/// Decodes with one of Tcl 9's table-driven encodings as 8.6 would. A byte that the table lacks is
/// read as Latin-1, where Tcl 9 would read it as Windows-1252.
Progress decodeTable(void* encoding, const Request& whole) {
    constexpr std::size_t oneCharacter = utfMax(Unit::utf32);
    const bool isStrict = (whole.flags & TCL_ENCODING_STOPONERROR) != 0;
    Request request = whole;
    request.flags &= ~TCL_ENCODING_END;
    Progress done;
    for (;;) {
        Request strict = request;
        strict.flags |= TCL_ENCODING_STOPONERROR;
        const Tcl_EncodingState before = *request.state;
        Progress step = decodeInHost(encoding, strict);
        if (step.code == TCL_CONVERT_MULTIBYTE && (whole.flags & TCL_ENCODING_END) != 0) {
            done += step;
            return done += decodeLastLeadByte(encoding, request.after(step));
        }
        if (step.code != TCL_CONVERT_SYNTAX) {
            return done += step;
        }
        // Tcl counts the lead byte of a bad pair as read. Decoding up to that point again shows it.
        *request.state = before;
        strict.source = strict.source.substr(0, step.read);
        const Progress valid = decodeInHost(encoding, strict);
        const auto byte = static_cast<unsigned char>(request.source[valid.read]);
        if (isStrict && (valid.read != step.read || !DroppedControls(nameOf(encoding)).has(byte))) {
            return done += step;
        }
        done += valid;
        request = request.after(valid);
        request.flags &= ~TCL_ENCODING_STOPONERROR;
        const std::span<char> one =
            request.target.first(std::min(request.target.size(), oneCharacter));
        step = decodeInHost(encoding, {request.source, request.flags, request.state, one});
        if (step.read == 0) {
            return done += step;
        }
        if (step.read == 1 && step.wrote != 0 && byte >= 0x80 && byte < 0xA0) {
            one[0] = '\xC2';
            one[1] = static_cast<char>(byte);
            step.wrote = 2;
        }
        done += step;
        request = request.after(step);
    }
}

/// A Tcl_Encoding with the behaviour that one kind of caller, UTF-16 or UTF-32, expects of it.
class Codec {
public:
    Codec(Tcl_Encoding encoding, Unit unit)
        : encoding_(encoding), unit_(unit), name_(host::Tcl_GetEncodingName(encoding)),
          definition_(definitionOf(encoding)), nullSize_(findNullSize()) {}

    int nullSize() const { return nullSize_; }

    /// Returns a view of input in this encoding. A negative length means up to the encoding's
    /// terminator, which may be several NULs.
    std::string_view external(const char* bytes, int length) const {
        if (bytes == nullptr || length >= 0 || nullSize_ == 1) {
            return text(bytes, length);
        }
        const char* end = bytes;
        while (std::any_of(end, end + nullSize_, std::identity())) {
            end += nullSize_;
        }
        return text(bytes, host::narrow(end - bytes, "a string to convert"));
    }

    static std::string_view text(const char* bytes, int length) {
        const std::string_view view = bytes != nullptr ? counted(bytes, length) : "";
        host::narrow(view.size(), "a string to convert");
        return view;
    }

    Progress toUtf(const Request& request, int charLimit) const {
        if (name_ == "identity") {
            Request limited = request;
            limited.source = request.source.substr(0, std::max(charLimit, 0));
            return definition_ != nullptr ? definition_->toUtf(limited)
                                          : decodeInHost(encoding_, limited);
        }
        if (definition_ != nullptr) {
            return decode(definition_->toUtf, definition_->unit, request, unit_, charLimit);
        }
        if (Tcl_EncodingConvertProc* proc = wholeDecoder()) {
            return decode({proc, nullptr}, Unit::utf32, request, unit_, charLimit);
        }
        const Unit hostUnit = host::isTcl9() ? Unit::utf32 : Unit::utf16;
        if (isTcl9AsIs() || !host::isTcl9()) {
            return decode({asConvertProc<decodeInHost>, encoding_}, hostUnit, request, unit_,
                          charLimit);
        }
        if (isUnicodeOf86()) {
            const auto proc =
                name_ == "utf-8" ? asConvertProc<decodeUtf8> : asConvertProc<decodeUnicode>;
            return decode({proc, nullptr}, Unit::utf16, request, unit_, charLimit);
        }
        return decode({asConvertProc<decodeTable>, encoding_}, hostUnit, request, unit_, charLimit);
    }

    /// Writes a terminator after the output, so the caller must keep room for one beyond the
    /// request's target.
    Progress fromUtf(const Request& request) const {
        const Progress done = convertFromUtf(request);
        std::fill_n(request.target.data() + done.wrote, nullSize_, '\0');
        return done;
    }

private:
    bool isTcl9AsIs() const { return host::isTcl9() && unit_ == Unit::utf32; }

    bool isUnicodeOf86() const { return name_ == "utf-8" || name_ == "unicode"; }

    /// Returns the bridge's own decoder for this encoding, which follows Tcl 9's rules, if the
    /// host's decoder will not do. Otherwise returns null.
    Tcl_EncodingConvertProc* wholeDecoder() const {
        if (name_ == "utf-8") {
            return host::isTcl9() ? nullptr : asConvertProc<decodeWholeUtf8>;
        }
        if (name_ == "utf-16" || name_ == "utf-16le" ||
            (name_ == "unicode" && unit_ == Unit::utf32)) {
            return asConvertProc<decodeWholeUtf16Le>;
        }
        return name_ == "utf-16be" ? asConvertProc<decodeWholeUtf16Be> : nullptr;
    }

    Progress convertFromUtf(Request request) const {
        if (definition_ != nullptr) {
            return definition_->unit == Unit::none ? definition_->fromUtf(request)
                                                   : encode(definition_->encoder(), request, unit_);
        }
        const Converter inHost{asConvertProc<encodeInHost>, const_cast<Codec*>(this)};
        if (isTcl9AsIs() || name_ == "identity") {
            return inHost(request);
        }
        if (!host::isTcl9()) {
            const bool isStrict = (request.flags & TCL_ENCODING_STOPONERROR) != 0;
            return encode({inHost, PairForm::surrogatesOrOne, true, isStrict && isUnicodeOf86()},
                          request, unit_);
        }
        if (isUnicodeOf86()) {
            request.flags &= ~TCL_ENCODING_STOPONERROR; // 8.6 encodes any character in these two.
        }
        if (!DroppedControls(name_).isEmpty()) {
            const Converter withControls{asConvertProc<encodeWithControls>, inHost.clientData};
            return encode({withControls, PairForm::surrogates, true}, request, unit_);
        }
        const PairForm pairForm =
            name_.starts_with("utf-") ? PairForm::whole : PairForm::surrogates;
        return encode({inHost, pairForm, true}, request, unit_);
    }

    static Progress encodeInHost(void* clientData, const Request& request) {
        const auto* codec = static_cast<const Codec*>(clientData);
        const int room = static_cast<int>(request.target.size()) + codec->nullSize_;
        return host::isTcl9() ? callHost(tcl9::Tcl_UtfToExternal, codec->encoding_, request, room)
                              : callHost(tcl86::Tcl_UtfToExternal, codec->encoding_, request, room);
    }

    static Progress encodeWithControls(void* clientData, const Request& whole) {
        const DroppedControls controls(static_cast<const Codec*>(clientData)->name_);
        Progress done;
        for (;;) {
            Request before = whole.after(done);
            before.source = before.source.substr(0, controls.findIn(before.source));
            done += encodeInHost(clientData, before);
            const Request rest = whole.after(done);
            if (done.code != TCL_OK || rest.source.empty()) {
                return done;
            }
            if (rest.target.empty()) {
                return done += {TCL_CONVERT_NOSPACE};
            }
            rest.target[0] = rest.source[1];
            done += {TCL_OK, 2, 1, 1};
        }
    }

    int findNullSize() const {
        if (host::isTcl9()) {
            return static_cast<int>(tcl9::Tcl_GetEncodingNulLength(encoding_));
        }
        if (name_ == "utf-8") {
            return 1;
        }
        // 8.6 has no function that gives the terminator's size, so convert an empty string and see
        // how many NULs follow it.
        std::array<char, 64> probe{};
        probe.fill(1);
        int wrote = 0;
        tcl86::Tcl_UtfToExternal(nullptr, encoding_, "", 0, 0, nullptr, probe.data(), probe.size(),
                                 nullptr, &wrote, nullptr);
        return probe[wrote + 1] == '\0' ? 2 : 1;
    }

    Tcl_Encoding encoding_;
    Unit unit_;
    std::string_view name_;
    const Definition* definition_;
    int nullSize_;
};

/// The arguments of Tcl_ExternalToUtf or Tcl_UtfToExternal.
struct Call {
    Tcl_Encoding encoding;
    const char* source;
    int length;
    int flags;
    Tcl_EncodingState* state;
    char* target;
    int room;

    /// Makes the Request for this call, keeping `reserved` bytes of the target for the terminator.
    /// A caller that passes no state is converting all its input at once, and gets `spare` as its
    /// state.
    Request request(std::string_view input, int reserved, Tcl_EncodingState* spare) const {
        return {input,
                (flags & knownFlags) | (state == nullptr ? wholeInput : 0),
                state == nullptr ? spare : state,
                {target, target + (room - reserved)}};
    }
};

Progress externalToUtf(Unit unit, const Call& call, const int* chars) {
    const int reserved = (call.flags & TCL_ENCODING_NO_TERMINATE) != 0 ? 0 : 1;
    if (call.room < reserved) {
        return {TCL_CONVERT_NOSPACE};
    }
    const bool isLimited = (call.flags & TCL_ENCODING_CHAR_LIMIT) != 0 && chars != nullptr;
    const Codec codec(call.encoding, unit);
    Tcl_EncodingState spare = nullptr;
    const Progress done =
        codec.toUtf(call.request(codec.external(call.source, call.length), reserved, &spare),
                    isLimited ? *chars : INT_MAX);
    std::fill_n(call.target + done.wrote, reserved, '\0');
    return done;
}

Progress utfToExternal(Unit unit, const Call& call) {
    const Codec codec(call.encoding, unit);
    if (call.room < codec.nullSize()) {
        return {TCL_CONVERT_NOSPACE};
    }
    Tcl_EncodingState spare = nullptr;
    return codec.fromUtf(
        call.request(Codec::text(call.source, call.length), codec.nullSize(), &spare));
}

/// Initialises `result` with all of `source`, converted, and `reserved` NULs after it.
template <typename Convert>
char* convertAll(std::string_view source, int reserved, Tcl_DString* result, Convert convert) {
    constexpr std::size_t spareRoom = 16;
    *result = {result->staticSpace, 0, sizeof result->staticSpace, {}};
    Tcl_EncodingState state = nullptr;
    int flags = wholeInput;
    std::size_t length = 0;
    for (std::size_t room = source.size() + spareRoom;; room *= 2) {
        room = std::min<std::size_t>(room, std::max(INT_MAX - length - spareRoom, spareRoom));
        host::resize(result, length + room + reserved);
        const Progress step = convert({source, flags, &state, {result->string + length, room}});
        length += step.wrote;
        if (step.code != TCL_CONVERT_NOSPACE) {
            host::resize(result, length);
            return result->string;
        }
        source.remove_prefix(step.read);
        flags = TCL_ENCODING_END;
    }
}

char* externalToDString(const Codec& codec, const char* source, int length, Tcl_DString* result) {
    return convertAll(codec.external(source, length), 0, result,
                      [&codec](const Request& request) { return codec.toUtf(request, INT_MAX); });
}

char* utfToDString(const Codec& codec, const char* source, int length, Tcl_DString* result) {
    return convertAll(Codec::text(source, length), codec.nullSize(), result,
                      [&codec](const Request& request) { return codec.fromUtf(request); });
}

} // namespace

int Tcl_ExternalToUtf(Tcl_Interp*, Tcl_Encoding encoding, const char* source, int length, int flags,
                      Tcl_EncodingState* state, char* target, int room, int* read, int* wrote,
                      int* chars) {
    return externalToUtf(Unit::utf16, {encoding, source, length, flags, state, target, room}, chars)
        .report(read, wrote, chars);
}

int Tclshim_ExternalToUtf(Tcl_Interp*, Tcl_Encoding encoding, const char* source, int length,
                          int flags, Tcl_EncodingState* state, char* target, int room, int* read,
                          int* wrote, int* chars) {
    return externalToUtf(Unit::utf32, {encoding, source, length, flags, state, target, room}, chars)
        .report(read, wrote, chars);
}

int Tcl_UtfToExternal(Tcl_Interp*, Tcl_Encoding encoding, const char* source, int length, int flags,
                      Tcl_EncodingState* state, char* target, int room, int* read, int* wrote,
                      int* chars) {
    return utfToExternal(Unit::utf16, {encoding, source, length, flags, state, target, room})
        .report(read, wrote, chars);
}

int Tclshim_UtfToExternal(Tcl_Interp*, Tcl_Encoding encoding, const char* source, int length,
                          int flags, Tcl_EncodingState* state, char* target, int room, int* read,
                          int* wrote, int* chars) {
    return utfToExternal(Unit::utf32, {encoding, source, length, flags, state, target, room})
        .report(read, wrote, chars);
}

char* Tcl_ExternalToUtfDString(Tcl_Encoding encoding, const char* source, int length,
                               Tcl_DString* result) {
    externalToDString({encoding, Unit::utf16}, source, length, result);
    surrogates_quirk::applyTo(result, 0);
    return result->string;
}

char* Tclshim_ExternalToUtfDString(Tcl_Encoding encoding, const char* source, int length,
                                   Tcl_DString* result) {
    return externalToDString({encoding, Unit::utf32}, source, length, result);
}

char* Tcl_UtfToExternalDString(Tcl_Encoding encoding, const char* source, int length,
                               Tcl_DString* result) {
    return utfToDString({encoding, Unit::utf16}, source, length, result);
}

char* Tclshim_UtfToExternalDString(Tcl_Encoding encoding, const char* source, int length,
                                   Tcl_DString* result) {
    return utfToDString({encoding, Unit::utf32}, source, length, result);
}

int Tcl_ExternalToUtfDStringEx(Tcl_Interp* interp, Tcl_Encoding encoding, const char* source,
                               int length, int flags, Tcl_DString* result, int* errorOffset) {
    HostDString converted;
    tcl9::Tcl_Size offset = -1;
    const int code = tcl9::Tcl_ExternalToUtfDStringEx(interp, encoding, source,
                                                      std::max(length, -1), hostFlags(flags),
                                                      converted, errorOffset ? &offset : nullptr);
    converted.replace(result);
    if (errorOffset != nullptr) {
        *errorOffset = host::narrow(offset, __func__);
    }
    return code;
}

int Tcl_UtfToExternalDStringEx(Tcl_Interp* interp, Tcl_Encoding encoding, const char* source,
                               int length, int flags, Tcl_DString* result, int* errorOffset) {
    const std::string_view text = Codec::text(source, length);
    const Joined joined(text);
    HostDString converted;
    tcl9::Tcl_Size offset = -1;
    const int code =
        tcl9::Tcl_UtfToExternalDStringEx(interp, encoding, joined, joined.size(), hostFlags(flags),
                                         converted, errorOffset ? &offset : nullptr);
    converted.replace(result);
    const std::size_t size = converted.view().size();
    const auto nullSize = tcl9::Tcl_GetEncodingNulLength(encoding);
    host::resize(result, size + nullSize);
    std::fill_n(result->string + size, nullSize, '\0');
    host::resize(result, size);
    if (errorOffset != nullptr) {
        *errorOffset = offset < 0 ? -1 : offsetBeforeJoining(text, offset);
    }
    return code;
}

} // namespace tclshim::bridge
