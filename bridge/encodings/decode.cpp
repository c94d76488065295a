// Decoding: conversion from an external encoding to Tcl's text. engine.hpp has the overview.

#include "bridge/encodings/sequences.hpp"
#include "bridge/patch_level.hpp"
#include "host/host.hpp"

#include <bit>
#include <cstring>

namespace tclshim::bridge {
namespace {

using namespace parts;

/// Moves decoded text to the caller's buffer, in the host's UTF form.
struct Output {
    Unit unit;
    std::span<char> target;
    int charLimit;
    bool isEmpty; ///< Whether the caller has been given nothing so far.

    /// Copies as much of `text` as fits. `mayContinue` says that more text may follow. A high
    /// surrogate at the very end is then left behind, so that the next step sees the whole pair,
    /// unless that would leave a UTF-16 caller with nothing.
    Progress take(std::string_view text, bool mayContinue) const {
        if (const Progress all = takeIfPlain(text); all.read != 0) {
            return all;
        }
        Progress done;
        while (done.read < std::ssize(text)) {
            const std::string_view rest = text.substr(done.read);
            const bool isFirst = isEmpty && done.wrote == 0;
            if (mayContinue && rest.size() == surrogateSize &&
                isHighSurrogate(sequenceAt(rest).value) && (unit == Unit::utf32 || !isFirst)) {
                return done += {TCL_CONVERT_MULTIBYTE};
            }
            const Progress step = takeOne(rest, done, isFirst);
            done += step;
            if (step.code != TCL_OK) {
                break;
            }
        }
        return done;
    }

private:
    Progress takeIfPlain(std::string_view text) const {
        int chars = 0;
        int special = 0;
        for (const char byte : text) {
            chars += static_cast<int>(!impl32::isTrail(static_cast<unsigned char>(byte)));
            special += static_cast<int>(byte == '\xED' || (byte & 0xF0) == 0xF0);
        }
        const int size = static_cast<int>(text.size());
        if (special != 0 || chars > charLimit || size + surrogateSize > std::ssize(target)) {
            return {};
        }
        std::ranges::copy(text, target.begin());
        return {TCL_OK, size, size, chars};
    }

    Progress takeOne(std::string_view text, const Progress& done, bool isFirst) const {
        const auto room = std::ssize(target) - done.wrote;
        const int charsLeft = charLimit - done.chars;
        Sequence character = characterAt(text);
        if (character.size == pairBytes && unit == Unit::utf16 && charsLeft == 1 && isFirst) {
            character = sequenceAt(text);
        }
        char bytes[pairBytes];
        int size = character.size;
        if (!character.isSupplementary()) {
            std::copy_n(text.begin(), size, bytes);
        } else if (host::isTcl9() || (isFirst && room < pairBytes)) {
            // 8.6 gets 4 bytes too if the caller has nothing yet and no room for two surrogates,
            // because a buffer of TCL_UTF_MAX bytes must be enough for any character.
            size = put(character.value, bytes);
        } else {
            size = put(character.value, bytes, UtfForm::surrogates);
        }
        const int chars = character.isSupplementary() && unit == Unit::utf16 ? 2 : 1;
        if (chars > charsLeft || size > room || (unit == Unit::utf32 && room < wholeBytes)) {
            return {TCL_CONVERT_NOSPACE};
        }
        std::copy_n(bytes, size, target.begin() + done.wrote);
        return {TCL_OK, character.size, size, chars};
    }
};

/// Runs the decoder once into a local buffer, and passes on as much as the caller can take.
Progress decodeStep(Converter decoder, Unit decoderUnit, const Request& request,
                    const Output& output) {
    auto room = std::ssize(request.target) + utfMax(decoderUnit) - utfMax(output.unit);
    if (output.unit == Unit::utf32 && request.target.size() >= wholeBytes) {
        // A high surrogate is held back until the character after it is known, so the decoder needs
        // room for both. That character may take 4 bytes.
        room = std::max<std::ptrdiff_t>(room, surrogateSize + wholeBytes);
    }
    room = std::clamp<std::ptrdiff_t>(room, 0, stepBytes);

    char buffer[stepBytes + pairBytes];
    const Tcl_EncodingState before = *request.state;
    const auto run = [&] {
        *request.state = before;
        return decoder({request.source, request.flags, request.state, {buffer, buffer + room}});
    };
    Progress decoded = run();
    const bool isOutOfRoom = decoded.code == TCL_CONVERT_NOSPACE;
    const bool isOutOfInput = (request.flags & TCL_ENCODING_END) == 0 &&
                              (decoded.code == TCL_OK || decoded.code == TCL_CONVERT_MULTIBYTE);
    Progress taken = output.take({buffer, buffer + decoded.wrote},
                                 isOutOfRoom || (isOutOfInput && output.unit == Unit::utf32));
    if (taken.read < decoded.wrote) {
        // The caller took only part of the text, and only the decoder knows how much input that
        // part came from. So run it again with less and less room, until it writes no more than
        // that part.
        const int code = isOutOfRoom ? TCL_CONVERT_NOSPACE : taken.code;
        room = std::min<std::ptrdiff_t>(room, taken.read + wholeBytes);
        while (decoded.wrote > taken.read && room-- > 0) {
            decoded = run();
        }
        taken = output.take({buffer, buffer + decoded.wrote}, false);
        decoded.code = code;
    }
    return {decoded.code, decoded.read, taken.wrote, taken.chars};
}

/// The first character of some input. If the input is malformed, `sequence` is the character that a
/// lenient decoder makes of it.
struct Reading {
    Sequence sequence;
    bool isMalformed;
    /// Whether more input could make it well-formed.
    bool isUnfinished = false;
};

Reading readUtf8(std::string_view input) {
    const Sequence first = sequenceAt(input);
    if (first.isStray()) {
        const char32_t value = impl32::decodeCodePoint(input.data(), 1, UtfForm::whole).value;
        return {{value, 1}, true, isCutShort(input)};
    }
    return {first, first.isSurrogate() || (first.value == 0 && first.size != 1)};
}

template <std::endian order>
Reading readUtf16(std::string_view input) {
    const auto unitAt = [input](std::size_t offset) -> char32_t {
        const std::size_t high = order == std::endian::big ? 0 : 1;
        return impl32::byteAt(input.data(), offset + high) << 8U |
               impl32::byteAt(input.data(), offset + 1 - high);
    };
    if (input.size() < 2) {
        return {{impl32::replacementCharacter, 1}, true, true};
    }
    const Sequence first{unitAt(0), 2};
    const bool hasSecond = input.size() >= 4;
    if (isHighSurrogate(first.value) && hasSecond && impl32::isLowSurrogate(unitAt(2))) {
        return {{impl32::joinSurrogates(first.value, unitAt(2)), 4}, false};
    }
    return {first, first.isSurrogate(), isHighSurrogate(first.value) && !hasSecond};
}

template <Reading readFirst(std::string_view)>
Progress decodeWhole(const Request& request) {
    Progress done;
    while (done.read < std::ssize(request.source)) {
        if (std::ssize(request.target) - done.wrote < wholeBytes) {
            return done += {TCL_CONVERT_NOSPACE};
        }
        const Reading next = readFirst(request.source.substr(done.read));
        if (next.isUnfinished && (request.flags & TCL_ENCODING_END) == 0) {
            return done += {TCL_CONVERT_MULTIBYTE};
        }
        if (next.isMalformed && (request.flags & TCL_ENCODING_STOPONERROR) != 0) {
            return done += {TCL_CONVERT_SYNTAX};
        }
        done.wrote += put(next.sequence.value, &request.target[done.wrote]);
        done.read += next.sequence.size;
    }
    return done;
}

} // namespace

Progress decode(Converter decoder, Unit decoderUnit, Request request, Unit unit, int charLimit) {
    begin(request);
    Progress done;
    for (;;) {
        const Output output{unit, request.target, charLimit - done.chars, done.wrote == 0};
        const Progress step = decodeStep(decoder, decoderUnit, request, output);
        done += step;
        request = request.after(step);
        if (step.code != TCL_CONVERT_NOSPACE || (step.read == 0 && step.wrote == 0) ||
            std::ssize(request.target) < utfMax(unit)) {
            return done;
        }
    }
}

Progress decodeUtf8(void*, const Request& request) {
    const std::string_view source = request.source;
    const std::span<char> target = request.target;
    const bool isStrict = (request.flags & TCL_ENCODING_STOPONERROR) != 0;
    const bool isLast = (request.flags & TCL_ENCODING_END) != 0;
    bool isInside = takeInsideMark(request);
    std::size_t read = 0;
    std::size_t wrote = 0;
    int code = TCL_OK;
    while (read < source.size()) {
        if (target.size() - wrote < surrogateSize) {
            code = TCL_CONVERT_NOSPACE;
            break;
        }
        if (static_cast<unsigned char>(source[read] - 1) < 0x7F && !isInside) {
            target[wrote++] = source[read++];
            continue;
        }
        const std::string_view rest = source.substr(read);
        Sequence next = isInside ? Sequence{lowOfRest(rest), surrogateSize} : sequenceAt(rest);
        if (next.isStray() && (isStrict || (!isLast && isCutShort(rest)))) {
            code = isCutShort(rest) ? TCL_CONVERT_MULTIBYTE : TCL_CONVERT_SYNTAX;
            break;
        }
        isInside = next.isSupplementary();
        if (isInside) {
            next = {highSurrogateOf(next.value), 1};
        }
        wrote += put(next.value, &target[wrote]);
        read += next.size;
    }
    if (isInside) {
        markInside(request.state);
    }
    return {code, static_cast<int>(read), static_cast<int>(wrote)};
}

Progress decodeUnicode(void*, const Request& request) {
    const auto unitAt = [&request](int offset) {
        char16_t unit = 0;
        std::memcpy(&unit, request.source.data() + offset, sizeof unit);
        return unit;
    };
    const auto size = static_cast<int>(request.source.size());
    int end = size & ~1;
    const bool finishes = decodesUnfinishedCharacter && (request.flags & TCL_ENCODING_END) != 0;
    if (finishes) {
        end = size;
    } else if (!decodesUnfinishedCharacter && end != 0 && isHighSurrogate(unitAt(end - 2))) {
        end -= 2;
    }
    Progress done{end == size ? TCL_OK : TCL_CONVERT_MULTIBYTE};
    for (; done.read < end; done.read = std::min(done.read + 2, end)) {
        if (std::ssize(request.target) - done.wrote < surrogateSize) {
            return done += {TCL_CONVERT_NOSPACE};
        }
        const char32_t unit =
            done.read + 1 == end ? impl32::replacementCharacter : unitAt(done.read);
        done.wrote += put(unit, &request.target[done.wrote]);
    }
    return done;
}

Progress decodeWholeUtf8(void*, const Request& request) {
    return decodeWhole<readUtf8>(request);
}

Progress decodeWholeUtf16Le(void*, const Request& request) {
    return decodeWhole<readUtf16<std::endian::little>>(request);
}

Progress decodeWholeUtf16Be(void*, const Request& request) {
    return decodeWhole<readUtf16<std::endian::big>>(request);
}

} // namespace tclshim::bridge
