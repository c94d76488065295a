#include "bridge/encodings_engine.hpp"

#include "abi/host.hpp"

#include <algorithm>
#include <cstring>

namespace tclshim::bridge {
namespace {

using abi::Unit;

constexpr int halfBytes = 3;
constexpr int wholeBytes = 4;
constexpr int pairBytes = 2 * halfBytes;
/// The most text that one step handles. It bounds the work of a call that stops early.
constexpr int stepBytes = 2048;

constexpr bool isHigh(char32_t value) {
    return (value & ~0x3FFU) == 0xD800;
}
constexpr bool isLow(char32_t value) {
    return (value & ~0x3FFU) == 0xDC00;
}
constexpr char32_t highOf(char32_t value) {
    return 0xD7C0 + (value >> 10U);
}
constexpr char32_t lowOf(char32_t value) {
    return 0xDC00 | (value & 0x3FFU);
}
constexpr bool isTrail(char byte) {
    return (byte & 0xC0) == 0x80;
}

/// One sequence of Tcl's text. A byte that starts none stands for itself.
struct Sequence {
    char32_t value;
    int size;
    bool isCutShort = false; ///< Well formed, as far as the text goes.

    bool isStray() const { return size == 1 && value >= 0x80; }
    bool isWide() const { return value > 0xFFFF; }
};

Sequence sequenceAt(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0xC0 || lead == 0xC1 || lead > 0xF4) {
        return {lead, 1};
    }
    const int size = 2 + static_cast<int>(lead >= 0xE0) + static_cast<int>(lead >= 0xF0);
    char32_t value = lead & (0x7FU >> size);
    for (int i = 1; i < size; ++i) {
        if (i == std::ssize(text) || !isTrail(text[i])) {
            return {lead, 1, i == std::ssize(text)};
        }
        value = value << 6U | (text[i] & 0x3FU);
    }
    constexpr char32_t least[] = {0x80, 0x800, 0x10000};
    const bool isNul = size == 2 && value == 0;
    return isNul || (value >= least[size - 2] && value <= 0x10FFFF) ? Sequence{value, size}
                                                                    : Sequence{lead, 1};
}

/// The same, but a pair of halves is one.
Sequence characterAt(std::string_view text) {
    const Sequence first = sequenceAt(text);
    if (isHigh(first.value) && text.size() > halfBytes) {
        if (const Sequence second = sequenceAt(text.substr(halfBytes)); isLow(second.value)) {
            return {((first.value - 0xD7C0) << 10U) + (second.value & 0x3FFU), pairBytes};
        }
    }
    return first;
}

int put(char32_t value, char* target) {
    if (value - 1 < 0x7F) {
        *target = static_cast<char>(value);
        return 1;
    }
    const int size = 2 + static_cast<int>(value >= 0x800) + static_cast<int>(value >= 0x10000);
    for (int i = size - 1; i > 0; --i, value >>= 6U) {
        target[i] = static_cast<char>(0x80 | (value & 0x3FU));
    }
    *target = static_cast<char>(0xFF00U >> size | value);
    return size;
}

int putHalves(char32_t value, char* target) {
    put(highOf(value), target);
    put(lowOf(value), target + halfBytes);
    return pairBytes;
}

// 8.6 reports one byte of a 4-byte sequence as read once it has dealt with the high half. The
// other three then stand for the low half, and this mark in the state says so.
constexpr std::uintptr_t markMask = 0xFFFFUL << 48U;
constexpr std::uintptr_t insideMark = 0xD622UL << 48U;

bool markInside(Tcl_EncodingState* state) {
    const auto word = reinterpret_cast<std::uintptr_t>(*state);
    if ((word & markMask) != 0) {
        return false;
    }
    *state = reinterpret_cast<Tcl_EncodingState>(word | insideMark);
    return true;
}

/// Whether the request starts inside a 4-byte sequence. Removes the mark.
bool takeInsideMark(const Request& request) {
    const auto word = reinterpret_cast<std::uintptr_t>(*request.state);
    if ((request.flags & TCL_ENCODING_START) != 0 || (word & markMask) != insideMark) {
        return false;
    }
    *request.state = reinterpret_cast<Tcl_EncodingState>(word & ~markMask);
    return request.source.size() >= halfBytes;
}

char32_t lowOfRest(std::string_view rest) {
    return lowOf((rest[1] & 0x3FU) << 6U | (rest[2] & 0x3FU));
}

/// Moves decoded text to the caller's buffer, in the host's spelling.
struct Output {
    Unit unit;
    std::span<char> target;
    int charLimit;
    bool isEmpty;

    /// Takes what fits. With `mayContinue`, leaves a final high half to meet its low half.
    Progress take(std::string_view text, bool mayContinue) const {
        if (const Progress all = takeIfPlain(text); all.read != 0) {
            return all;
        }
        Progress done;
        while (done.read < std::ssize(text)) {
            const std::string_view rest = text.substr(done.read);
            const bool isFirst = isEmpty && done.wrote == 0;
            if (mayContinue && rest.size() == halfBytes && isHigh(sequenceAt(rest).value) &&
                (unit == Unit::utf32 || !isFirst)) {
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
            chars += static_cast<int>(!isTrail(byte));
            special += static_cast<int>(byte == '\xED' || (byte & 0xF0) == 0xF0);
        }
        const int size = static_cast<int>(text.size());
        if (special != 0 || chars > charLimit || size + halfBytes > std::ssize(target)) {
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
        if (!character.isWide()) {
            std::copy_n(text.begin(), size, bytes);
        } else if (host::isTcl9() || (isFirst && room < pairBytes)) {
            size = put(character.value, bytes); // Even on 8.6, TCL_UTF_MAX bytes must be enough.
        } else {
            size = putHalves(character.value, bytes);
        }
        const int chars = character.isWide() && unit == Unit::utf16 ? 2 : 1;
        if (chars > charsLeft || size > room || (unit == Unit::utf32 && room < wholeBytes)) {
            return {TCL_CONVERT_NOSPACE};
        }
        std::copy_n(bytes, size, target.begin() + done.wrote);
        return {TCL_OK, character.size, size, chars};
    }
};

/// Decodes into a buffer of its own, and passes on what the caller can take.
Progress decodeStep(Converter decoder, Unit decoderUnit, const Request& request,
                    const Output& output) {
    auto room = std::ssize(request.target) + utfMax(decoderUnit) - utfMax(output.unit);
    if (output.unit == Unit::utf32 && request.target.size() >= wholeBytes) {
        room = std::max<std::ptrdiff_t>(room, pairBytes);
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
        // Only the decoder knows how much input that much text stands for: ask with less room.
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

/// The start of a source, as an encoder is to see it: a run of text as it is, or one character
/// respelled.
class Piece {
public:
    Piece(const Encoder& encoder, const Request& request, Unit unit) : source_(request.source) {
        if (takeInsideMark(request)) {
            respell(halfBytes, put(lowOfRest(source_), bytes_));
            return;
        }
        const bool isLast = (request.flags & TCL_ENCODING_END) != 0;
        const auto limit = std::min<std::size_t>(
            {source_.size(), stepBytes, wholeBytes * (request.target.size() + 1)});
        while (size_ < limit) {
            if (static_cast<unsigned char>(source_[size_]) < 0x80) {
                ++size_;
                ++chars_;
                continue;
            }
            const Sequence character = characterAt(source_.substr(size_));
            const bool isUnfinished = !isLast && needsMore(character, unit);
            if (isUnfinished || !isFitFor(encoder, character)) {
                if (size_ == 0 && !isUnfinished) {
                    respell(encoder, character);
                }
                break;
            }
            size_ += character.size;
            ++chars_;
        }
    }

    std::string_view text() const {
        return isRespelled() ? std::string_view(bytes_, length_) : source_.substr(0, size_);
    }
    bool isRespelled() const { return length_ != 0; }
    /// How many bytes of the source it stands for.
    int size() const { return static_cast<int>(size_); }

    /// How many characters of the source its first `read` bytes are.
    int charsIn(int read) const {
        if (read == std::ssize(text())) {
            return isRespelled() ? 1 : chars_;
        }
        int chars = 0;
        for (int at = 0; at < read; at += characterAt(source_.substr(at)).size) {
            ++chars;
        }
        return chars;
    }

private:
    /// Whether the next call's input may complete this character.
    bool needsMore(Sequence character, Unit unit) const {
        if (isHigh(character.value) && unit == Unit::utf32 && !host::isTcl9()) {
            const std::string_view rest = source_.substr(size_ + halfBytes);
            return rest.empty() || sequenceAt(rest).isCutShort;
        }
        return character.isCutShort;
    }

    static bool isFitFor(const Encoder& encoder, Sequence character) {
        if (character.isWide()) {
            return encoder.spelling == Spelling::whole && character.size == wholeBytes;
        }
        return !character.isStray() || !encoder.needsWellFormedText;
    }

    void respell(const Encoder& encoder, Sequence character) {
        if (!character.isWide() || encoder.spelling == Spelling::whole) {
            respell(character.size, put(character.value, bytes_));
            return;
        }
        respell(character.size, putHalves(character.value, bytes_));
        if (encoder.spelling == Spelling::halvesOrOne && !canEncode(encoder)) {
            length_ = halfBytes;
        }
    }

    void respell(int size, int length) {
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
};

Progress encodeStep(const Encoder& encoder, const Request& request, Unit unit, bool isFirst) {
    const Tcl_EncodingState before = *request.state;
    const Piece piece(encoder, request, unit);
    const bool isAll = piece.size() == std::ssize(request.source);
    Progress step =
        encoder.convert({piece.text(), isAll ? request.flags : request.flags & ~TCL_ENCODING_END,
                         request.state, request.target});
    if (piece.size() == 0 && !isAll) {
        step.code = TCL_CONVERT_MULTIBYTE;
    }
    const bool isSplit =
        piece.isRespelled() && step.read != 0 && step.read < std::ssize(piece.text());
    if (!isSplit) {
        step.chars = unit == Unit::utf32 ? piece.charsIn(step.read) : step.chars;
        if (piece.isRespelled() && step.read != 0) {
            step.read = piece.size();
        } else if (piece.isRespelled() && piece.size() == halfBytes) {
            markInside(request.state); // The low half is still to come.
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

/// Starts a conversion from a known state, which the marks above rely on.
void begin(const Request& request) {
    if ((request.flags & TCL_ENCODING_START) != 0) {
        *request.state = nullptr;
    }
}

} // namespace

int Progress::report(int* readPtr, int* wrotePtr, int* charsPtr) const {
    for (const auto& [place, count] :
         {std::pair{readPtr, read}, std::pair{wrotePtr, wrote}, std::pair{charsPtr, chars}}) {
        if (place != nullptr) {
            *place = count;
        }
    }
    return code;
}

Progress Converter::operator()(const Request& request) const {
    Progress done;
    done.code = proc(clientData, request.source.data(), static_cast<int>(request.source.size()),
                     request.flags, request.state, request.target.data(),
                     static_cast<int>(request.target.size()), &done.read, &done.wrote, &done.chars);
    return done;
}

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

Progress encode(const Encoder& encoder, Request request, Unit unit) {
    begin(request);
    Progress done;
    for (;;) {
        const Progress step = encodeStep(encoder, request, unit, done.wrote == 0);
        done += step;
        request = request.after(step);
        // An encoder that looks ahead reports the end of a piece as it would the end of its input.
        const bool wantsMore = step.code == TCL_OK || step.code == TCL_CONVERT_MULTIBYTE;
        if (!wantsMore || step.read == 0 || request.source.empty()) {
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
        if (target.size() - wrote < halfBytes) {
            code = TCL_CONVERT_NOSPACE;
            break;
        }
        if (static_cast<unsigned char>(source[read] - 1) < 0x7F && !isInside) {
            target[wrote++] = source[read++];
            continue;
        }
        const std::string_view rest = source.substr(read);
        Sequence next = isInside ? Sequence{lowOfRest(rest), halfBytes} : sequenceAt(rest);
        if ((next.isCutShort && !isLast) || (next.isStray() && isStrict)) {
            code = next.isCutShort ? TCL_CONVERT_MULTIBYTE : TCL_CONVERT_SYNTAX;
            break;
        }
        isInside = next.isWide();
        if (isInside) {
            next = {highOf(next.value), 1};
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
    if (end != 0 && isHigh(unitAt(end - 2))) {
        end -= 2;
    }
    Progress done{end == size ? TCL_OK : TCL_CONVERT_MULTIBYTE};
    for (; done.read < end; done.read += 2) {
        if (std::ssize(request.target) - done.wrote < halfBytes) {
            return done += {TCL_CONVERT_NOSPACE};
        }
        done.wrote += put(unitAt(done.read), &request.target[done.wrote]);
    }
    return done;
}

} // namespace tclshim::bridge
