// Encoding: conversion from Tcl's text to an external encoding. engine.hpp has the overview.

#include "bridge/encodings/sequences.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

using namespace parts;

std::size_t asciiRun(std::string_view text) {
    return std::find_if(text.begin(), text.end(), [](unsigned char byte) { return byte >= 0x80; }) -
           text.begin();
}

/// The next part of the source to give to an encoder. It is either a run of text that the encoder
/// can take as it is, or a single character that has been rewritten to suit the encoder.
class Piece {
public:
    Piece(const Encoder& encoder, const Request& request, Unit unit) : source_(request.source) {
        if (takeInsideMark(request)) {
            reencode(surrogateSize, put(lowOfRest(source_), bytes_));
            return;
        }
        const bool isLast = (request.flags & TCL_ENCODING_END) != 0;
        const auto limit = std::min<std::size_t>(
            {source_.size(), stepBytes, wholeBytes * (request.target.size() + 1)});
        while (size_ < limit) {
            if (const std::size_t run = asciiRun(source_.substr(size_, limit - size_))) {
                size_ += run;
                chars_ += static_cast<int>(run);
                continue;
            }
            const Sequence character = characterAt(source_.substr(size_));
            const bool isUnfinished = !isLast && needsMore(character, unit);
            if (!isUnfinished && encoder.refusesLoneSurrogates && character.isSurrogate()) {
                isRefused_ = size_ == 0;
                break;
            }
            if (isUnfinished || !isFitFor(encoder, character)) {
                if (size_ == 0 && !isUnfinished) {
                    reencode(encoder, character);
                }
                break;
            }
            size_ += character.size;
            ++chars_;
        }
    }

    std::string_view text() const {
        return isReencoded() ? std::string_view(bytes_, length_) : source_.substr(0, size_);
    }
    bool isReencoded() const { return length_ != 0; }
    bool isRefused() const { return isRefused_; }
    /// The number of bytes of the source that this piece covers.
    int size() const { return static_cast<int>(size_); }

    /// The number of the source's characters that the first `read` bytes of this piece cover.
    int charsIn(int read) const {
        if (read == std::ssize(text())) {
            return isReencoded() ? 1 : chars_;
        }
        int chars = 0;
        for (int at = 0; at < read; at += characterAt(source_.substr(at)).size) {
            ++chars;
        }
        return chars;
    }

private:
    /// Whether this character is unfinished, so that the input of the next call may complete it.
    bool needsMore(Sequence character, Unit unit) const {
        if (isHighSurrogate(character.value) && unit == Unit::utf32 && !host::isTcl9()) {
            const std::string_view rest = source_.substr(size_ + surrogateSize);
            return rest.empty() || isCutShort(rest);
        }
        return isCutShort(source_.substr(size_));
    }

    static bool isFitFor(const Encoder& encoder, Sequence character) {
        if (character.isSupplementary()) {
            return encoder.pairForm == PairForm::whole && character.size == wholeBytes;
        }
        return !character.isStray() || !encoder.needsWellFormedText;
    }

    void reencode(const Encoder& encoder, Sequence character) {
        if (!character.isSupplementary() || encoder.pairForm == PairForm::whole) {
            reencode(character.size, put(character.value, bytes_));
            return;
        }
        reencode(character.size, put(character.value, bytes_, UtfForm::surrogates));
        if (encoder.pairForm == PairForm::surrogatesOrOne && !canEncode(encoder)) {
            length_ = surrogateSize;
        }
    }

    void reencode(int size, int length) {
        size_ = size;
        length_ = length;
    }

    bool canEncode(const Encoder& encoder) const {
        constexpr int flags = TCL_ENCODING_START | TCL_ENCODING_END | TCL_ENCODING_STOPONERROR;
        char buffer[64];
        Tcl_EncodingState state = nullptr;
        return encoder.convert({text(), flags, &state, {buffer, sizeof buffer / 2}}).code == TCL_OK;
    }

    std::string_view source_;
    std::size_t size_ = 0;
    int chars_ = 0;
    char bytes_[pairBytes] = {};
    std::size_t length_ = 0;
    bool isRefused_ = false;
};

Progress encodeStep(const Encoder& encoder, const Request& request, Unit unit, bool isFirst) {
    const Tcl_EncodingState before = *request.state;
    const Piece piece(encoder, request, unit);
    if (piece.isRefused()) {
        return {TCL_CONVERT_UNKNOWN};
    }
    const bool isAll = piece.size() == std::ssize(request.source);
    Progress step =
        encoder.convert({piece.text(), isAll ? request.flags : request.flags & ~TCL_ENCODING_END,
                         request.state, request.target});
    if (piece.size() == 0 && !isAll) {
        step.code = TCL_CONVERT_MULTIBYTE;
    }
    const bool isSplit =
        piece.isReencoded() && step.read != 0 && step.read < std::ssize(piece.text());
    if (!isSplit) {
        step.chars = unit == Unit::utf32 ? piece.charsIn(step.read) : step.chars;
        if (piece.isReencoded() && step.read != 0) {
            step.read = piece.size();
        } else if (piece.isReencoded() && piece.size() == surrogateSize) {
            markInside(request.state); // The low surrogate is still to come.
        }
        return step;
    }
    if (unit == Unit::utf16 && piece.size() == pairBytes) {
        return step;
    }
    if (unit == Unit::utf16 && isFirst && markInside(request.state)) {
        step.read = 1;
        return step;
    }
    *request.state = before;
    return {step.code};
}

} // namespace

Progress encode(const Encoder& encoder, Request request, Unit unit) {
    begin(request);
    Progress done;
    for (;;) {
        const Progress step = encodeStep(encoder, request, unit, done.wrote == 0);
        done += step;
        request = request.after(step);
        // An encoder that looks ahead returns TCL_CONVERT_MULTIBYTE at the end of a piece, as it
        // would at the end of its input, so that code is no reason to stop.
        const bool wantsMore = step.code == TCL_OK || step.code == TCL_CONVERT_MULTIBYTE;
        if (!wantsMore || step.read == 0 || request.source.empty()) {
            return done;
        }
    }
}

} // namespace tclshim::bridge
