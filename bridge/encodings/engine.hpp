// Runs an encoding's conversion procedure for a caller that may disagree with it, and with the
// host, on two things. One is the UTF form: whether a character above U+FFFF is stored as two
// 3-byte surrogates or as 4 bytes. The other is TCL_UTF_MAX, the room that one character needs.
//
// In this folder "Tcl's text" is a string in Tcl's internal UTF-8, in either UTF form. To "decode"
// is to convert to it, and to "encode" is to convert from it. Flags are Tcl 8.6's throughout.
#pragma once

#include "abi/registry.hpp"
#include "abi/types86.hpp"

#include <span>
#include <string_view>
#include <utility>

namespace tclshim::bridge {

/// What a conversion did, as Tcl_ExternalToUtf reports it.
struct Progress {
    int code = TCL_OK;
    int read = 0;
    int wrote = 0;
    int chars = 0;

    /// Adds the counts of the next step to these, and takes that step's code.
    Progress& operator+=(const Progress& step) {
        *this = {step.code, read + step.read, wrote + step.wrote, chars + step.chars};
        return *this;
    }

    /// Fills in those of a C caller's three counts that are not null. Returns the code.
    int report(int* readPtr, int* wrotePtr, int* charsPtr) const {
        for (const auto& [place, count] :
             {std::pair{readPtr, read}, std::pair{wrotePtr, wrote}, std::pair{charsPtr, chars}}) {
            if (place != nullptr) {
                *place = count;
            }
        }
        return code;
    }
};

/// The arguments of a conversion. `target` does not include the room for a terminator.
struct Request {
    std::string_view source;
    int flags;
    Tcl_EncodingState* state;
    std::span<char> target;

    /// Returns the request for the work that remains after `done`.
    Request after(const Progress& done) const {
        return {source.substr(done.read), flags & ~TCL_ENCODING_START, state,
                target.subspan(done.wrote)};
    }
};

/// The toUtfProc or the fromUtfProc of an encoding, with its client data.
struct Converter {
    Tcl_EncodingConvertProc* proc;
    void* clientData;

    Progress operator()(const Request& request) const {
        Progress done;
        done.code =
            proc(clientData, request.source.data(), static_cast<int>(request.source.size()),
                 request.flags, request.state, request.target.data(),
                 static_cast<int>(request.target.size()), &done.read, &done.wrote, &done.chars);
        return done;
    }
};

/// Wraps a function that takes a Request and returns a Progress as a Tcl_EncodingConvertProc.
template <Progress function(void* clientData, const Request&)>
int asConvertProc(void* clientData, const char* source, int length, int flags,
                  Tcl_EncodingState* state, char* target, int room, int* read, int* wrote,
                  int* chars) {
    const Request request{{source, static_cast<std::size_t>(length)},
                          flags,
                          state,
                          {target, static_cast<std::size_t>(room)}};
    return function(clientData, request).report(read, wrote, chars);
}

/// TCL_UTF_MAX for code that counts in `unit`. By Tcl's convention, a decoder stops once it has
/// less room than this.
constexpr int utfMax(abi::Unit unit) {
    return unit == abi::Unit::utf32 ? 4 : 3;
}

/// Converts to Tcl's text, in the host's UTF form, for a caller that counts in `unit`. `decoder`
/// was built for `decoderUnit`, and may write either UTF form.
///
/// A UTF-32 caller gets only whole characters. A UTF-16 caller gets the two surrogates of a pair in
/// separate calls if it would otherwise get nothing.
Progress decode(Converter decoder, abi::Unit decoderUnit, Request request, abi::Unit unit,
                int charLimit);

/// The UTF form in which an encoder must be given a character above U+FFFF.
enum class PairForm : std::uint8_t {
    whole,
    surrogates,
    /// As two surrogates, but only the high one if the encoding lacks the character, so that the
    /// output has one fallback character and not two.
    surrogatesOrOne
};

struct Encoder {
    Converter convert;
    PairForm pairForm;
    /// Whether a stray byte, which is no part of a UTF-8 sequence, must be rewritten as a Latin-1
    /// character first. That is how 8.6 reads it, and Tcl 9 would read it as Windows-1252.
    bool needsWellFormedText;
    /// Whether to stop at a lone surrogate. Tcl 9's strict encoders do, and 8.6's Unicode encoders
    /// do not.
    bool refusesLoneSurrogates = false;
};

/// Converts from Tcl's text, in either UTF form, for a caller that counts in `unit`. As in decode,
/// only a UTF-16 caller may have a surrogate pair split between two calls.
Progress encode(const Encoder& encoder, Request request, abi::Unit unit);

// Decoders that behave as 8.6's "utf-8" and "unicode" do. They accept surrogates and the bytes C0
// 80 even under TCL_ENCODING_STOPONERROR, and can stop in the middle of a surrogate pair. Tcl 9's
// decoders cannot be made to do either.
Progress decodeUtf8(void*, const Request& request);
Progress decodeUnicode(void*, const Request& request);

// Decoders for UTF-8 and UTF-16 that follow Tcl 9's rules and write only whole characters. The
// UTF-16 ones are used on Tcl 9 too, because 9.0.1's own decoder overruns its target when it meets
// two high surrogates in a row.
Progress decodeWholeUtf8(void*, const Request& request);
Progress decodeWholeUtf16Le(void*, const Request& request);
Progress decodeWholeUtf16Be(void*, const Request& request);

} // namespace tclshim::bridge
