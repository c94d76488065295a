// Runs a conversion between parties that disagree on how a character above U+FFFF is spelled, and
// on how much room one character needs. Flags are Tcl 8.6's throughout.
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

    /// Adds the step that came next, and takes its code.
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

/// The arguments of a conversion. The target has no place for a terminator.
struct Request {
    std::string_view source;
    int flags;
    Tcl_EncodingState* state;
    std::span<char> target;

    /// What is left to do.
    Request after(const Progress& done) const {
        return {source.substr(done.read), flags & ~TCL_ENCODING_START, state,
                target.subspan(done.wrote)};
    }
};

/// One direction of an encoding.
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

/// A function of this file's types as a Tcl_EncodingConvertProc.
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

/// TCL_UTF_MAX. By Tcl's convention, a conversion to its text stops once less room is left.
constexpr int utfMax(abi::Unit unit) {
    return unit == abi::Unit::utf32 ? 4 : 3;
}

/// Converts to Tcl's text, in the host's spelling, for a caller that counts in `unit`. `decoder`
/// was built for `decoderUnit`, and may use either spelling.
///
/// A UTF-32 caller gets whole characters only. A UTF-16 caller gets a pair in two steps where it
/// would otherwise get nothing.
Progress decode(Converter decoder, abi::Unit decoderUnit, Request request, abi::Unit unit,
                int charLimit);

/// How an encoder must be shown a character above U+FFFF.
enum class PairForm : std::uint8_t {
    whole,
    surrogates,
    /// Halves, but just one where the encoding lacks the character: it then gets one fallback.
    surrogatesOrOne
};

struct Encoder {
    Converter convert;
    PairForm pairForm;
    /// Tcl 9 reads a stray byte of Tcl's text as Windows-1252, where 8.6 reads Latin-1.
    bool needsWellFormedText;
    /// Whether to stop at a lone half, as Tcl 9 does and 8.6's Unicode encoders do not.
    bool refusesLoneSurrogates = false;
};

/// Converts from Tcl's text in either spelling, for a caller that counts in `unit`. Pairs are split
/// as by decode.
Progress encode(const Encoder& encoder, Request request, abi::Unit unit);

// Tcl 8.6's two Unicode decoders. They take surrogates and C0 80 even under STOPONERROR, and can
// stop in the middle of a pair, neither of which Tcl 9's can be made to do.
Progress decodeUtf8(void*, const Request& request);
Progress decodeUnicode(void*, const Request& request);

// The same by Tcl 9's rules, in whole characters. That of UTF-16 serves on Tcl 9 too, because
// 9.0.1's own overruns its target on two high halves in a row.
Progress decodeWholeUtf8(void*, const Request& request);
Progress decodeWholeUtf16Le(void*, const Request& request);
Progress decodeWholeUtf16Be(void*, const Request& request);

} // namespace tclshim::bridge
