// Reading text from channels. 8.6 counts what it has read in UTF-16 units, and Tcl 9 in code
// points. The caller needs the count in the unit of its own Tcl_GetCharLength, which may be the
// other one.

#include "bridge/adapters.hpp"
#include "bridge/io/channels.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/values/dstring.hpp"
#include "bridge/values/strings.hpp"
#include "impl32/text.hpp"

namespace tclshim::bridge {
namespace {

/// Returns the end of `text` that the host counts as `units` characters. On either host, each of
/// those starts with the only one of its bytes that is not a UTF-8 trail byte.
std::string_view lastUnits(std::string_view text, std::size_t units) {
    std::size_t start = text.size();
    while (units != 0 && start != 0) {
        const std::size_t step = std::min(units, start);
        start -= step;
        units -= std::ranges::count_if(text.substr(start, step),
                                       [](unsigned char byte) { return !impl32::isTrail(byte); });
    }
    return text.substr(start);
}

/// The host has just read `count` characters onto the end of `text`. Converts that count from the
/// host's unit to the other: to UTF-16 units on Tcl 9, and to code points on 8.6.
Tcl_WideInt inOtherUnit(Tcl_WideInt count, std::string_view text) {
    if (count <= 0) {
        return count;
    }
    const std::string_view read = lastUnits(text, count);
    if (std::ssize(read) == count) {
        return count;
    }
    const auto pairs =
        static_cast<Tcl_WideInt>(impl32::count<char16_t>(read) - impl32::count<char32_t>(read));
    return host::isTcl9() ? count + pairs : count - pairs;
}

Tcl_WideInt inOtherUnit(Tcl_WideInt count, Tcl_Obj* text) {
    return count <= 0 || host::isPureByteArray(text) ? count : inOtherUnit(count, host::text(text));
}

tcl9::Tcl_Size getsInTcl9(Tcl_Channel channel, Tcl_DString* line) {
    HostDString read;
    const tcl9::Tcl_Size count = tcl9::Tcl_Gets(channel, read);
    if (countOrOverflow(line->length + std::ssize(read.view()) + 1) < 0) {
        return -1;
    }
    read.appendTo(line);
    return count;
}

tcl9::Tcl_Size readInTcl9(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    if (count == 0 && !appends) {
        tcl9::Tcl_SetObjLength(text, 0); // For a count of 0, Tcl 9 would leave the old text.
    }
    return tcl9::Tcl_ReadChars(channel, text, count < 0 ? -1 : count, appends);
}

/// Reads a line with `gets`. If a strict channel refuses the line, which then stays unread, it is
/// read again by 8.6's rules. A channel is not made lenient beforehand, because changing its
/// profile makes Tcl forget that it is waiting for the rest of a line.
template <typename Gets>
tcl9::Tcl_Size getsLeniently(Tcl_Channel channel, Gets gets) {
    const tcl9::Tcl_Size count = gets();
    if (count >= 0 || errno != EILSEQ || host::Tcl_Eof(channel)) {
        return count;
    }
    const Leniency leniency(channel);
    return leniency.isInForce() ? gets() : count;
}

/// Remembers where a Tcl_Obj ended, without giving a byte array a string representation.
class Mark {
public:
    Mark() = default;
    explicit Mark(Tcl_Obj* text)
        : isInBytes_(host::isPureByteArray(text)),
          size_(isInBytes_ ? host::bytesOf(text).size() : host::text(text).size()) {}

    /// The offset of that place in the string representation, now that text has been appended.
    std::size_t offsetIn(Tcl_Obj* text) const {
        const char* bytes = host::text(text).data();
        return isInBytes_ ? tcl9::Tcl_UtfAtIndex(bytes, static_cast<tcl9::Tcl_Size>(size_)) - bytes
                          : size_;
    }

private:
    bool isInBytes_ = false;
    std::size_t size_ = 0;
};

/// Reads up to `count` characters, or all for -1. Where a strict channel stops at invalid bytes,
/// this goes on by 8.6's rules.
tcl9::Tcl_Size readLeniently(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    const Mark start = appends ? Mark(text) : Mark();
    const auto readRest = [&](tcl9::Tcl_Size read) {
        const tcl9::Tcl_Size rest =
            tcl9::Tcl_ReadChars(channel, text, count < 0 ? -1 : count - read, 1);
        return rest < 0 ? rest : read + rest;
    };
    tcl9::Tcl_Size read = readInTcl9(channel, text, count, appends);
    if (read > 0 && read != count && host::Tcl_InputBuffered(channel) > 0) {
        read = readRest(read); // A non-blocking channel saves its error for the next call.
    }
    if (read >= 0 || errno != EILSEQ) {
        return read;
    }
    const Leniency leniency(channel);
    if (!leniency.isInForce()) {
        return read;
    }
    // What came before the invalid bytes has been appended, but not counted.
    return readRest(static_cast<tcl9::Tcl_Size>(
        impl32::count<char32_t>(host::text(text).substr(start.offsetIn(text)))));
}

/// `text` ends in a character above U+FFFF, for which the caller has only one unit left. As 8.6
/// does, this gives it the high surrogate, and leaves the low one to be read next.
void unreadLowSurrogate(Tcl_Channel channel, Tcl_Obj* text) {
    const std::string_view all = host::text(text);
    const std::string_view last = lastUnits(all, 1);
    char pair[2 * impl32::surrogateSize];
    impl32::encode(impl32::decodeSequence(last.data(), last.size()).value, pair,
                   impl32::UtfForm::surrogates);
    tcl9::Tcl_SetObjLength(text, std::ssize(all) - std::ssize(last));
    host::append(text, {pair, impl32::surrogateSize});

    HostDString name;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-encoding", name);
    Tcl_Encoding encoding = tcl9::Tcl_GetEncoding(nullptr, name.view().data());
    HostDString low;
    tcl9::Tcl_UtfToExternalDStringEx(nullptr, encoding, pair + impl32::surrogateSize,
                                     impl32::surrogateSize, tcl9::encodingProfileTcl8, low,
                                     nullptr);
    host::Tcl_FreeEncoding(encoding);
    tcl9::Tcl_Ungets(channel, low.view().data(), std::ssize(low.view()), 0);
}

/// Whether the channel has the encoding of binary channels, in which each character is one unit.
bool isLatin1(Tcl_Channel channel) {
    HostDString name;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-encoding", name);
    return name.view() == "iso8859-1";
}

/// Tcl_ReadChars for a UTF-16 caller on Tcl 9, which must never get more than `count` units. Any
/// character may be two, so each round asks for half as many characters as there are units left.
tcl9::Tcl_Size readUnitsInTcl9(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    if (count <= 0) {
        return inOtherUnit(readLeniently(channel, text, count, appends), text);
    }
    if (count == 1) {
        const tcl9::Tcl_Size read = readLeniently(channel, text, count, appends);
        if (inOtherUnit(read, text) == 2) {
            unreadLowSurrogate(channel, text);
        }
        return read;
    }
    if (isLatin1(channel)) {
        return readLeniently(channel, text, count, appends);
    }
    tcl9::Tcl_Size left = count;
    for (; left > 0; appends = 1) {
        const auto wanted = static_cast<int>(left == 1 ? left : left / 2);
        const std::size_t start = appends ? host::text(text).size() : 0;
        const tcl9::Tcl_Size read = readLeniently(channel, text, wanted, appends);
        if (read < 0) {
            return read;
        }
        const bool isAscii = host::text(text).size() - start == static_cast<std::size_t>(read);
        left -= isAscii ? read : inOtherUnit(read, text);
        if (read < wanted) {
            break;
        }
    }
    if (left < 0) {
        unreadLowSurrogate(channel, text);
        return count;
    }
    return count - left;
}

/// Tcl_ReadChars for a UTF-32 caller on 8.6. It reads until it has `count` whole characters, or
/// until the channel has no more for now.
int readWholeIn86(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    int characters = 0;
    bool lacksSurrogate = false;
    for (int wanted = count;; appends = 1) {
        const int read = tcl86::Tcl_ReadChars(channel, text, wanted, appends);
        if (read <= 0 || host::isPureByteArray(text)) {
            return characters == 0 ? read : characters;
        }
        // If the last round ended in a high surrogate, count that again with what follows it, so
        // that a surrogate pair counts as one character.
        const int again = lacksSurrogate ? 1 : 0;
        characters += static_cast<int>(inOtherUnit(Tcl_WideInt{read} + again, text)) - again;
        lacksSurrogate = impl32::endsInHighSurrogate(host::text(text));
        const bool mayHaveMore = read == wanted;
        wanted = count - characters + (lacksSurrogate ? 1 : 0);
        if (!mayHaveMore || wanted <= 0) {
            return characters;
        }
    }
}

} // namespace

int Tcl_Gets(Tcl_Channel channel, Tcl_DString* line) {
    const int start = line->length;
    const tcl9::Tcl_Size count = getsLeniently(channel, [&] { return getsInTcl9(channel, line); });
    const int units = countOrOverflow(inOtherUnit(count, viewOf(line)));
    surrogates_quirk::applyTo(line, start);
    return units;
}

int Tcl_GetsObj(Tcl_Channel channel, Tcl_Obj* line) {
    const Mark start(line);
    const tcl9::Tcl_Size count = getsLeniently(channel, [&, isRetry = false]() mutable {
        if (std::exchange(isRetry, true)) { // Tcl 9.0.1 leaves the start of a refused line.
            tcl9::Tcl_SetObjLength(line, static_cast<tcl9::Tcl_Size>(start.offsetIn(line)));
        }
        return tcl9::Tcl_GetsObj(channel, line);
    });
    return countOrOverflow(inOtherUnit(count, line));
}

int Tcl_ReadChars(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    if (!appends || text->bytes == nullptr || !impl32::endsInHighSurrogate(host::text(text))) {
        return countOrOverflow(readUnitsInTcl9(channel, text, count, appends));
    }
    // An earlier call has stopped inside a character, and appendText joins its surrogates.
    const host::Ref added(host::Tcl_NewObj());
    const int read = countOrOverflow(readUnitsInTcl9(channel, added, count, 0));
    appendText(text, host::text(added));
    return read;
}

int Tclshim_Gets(Tcl_Channel channel, Tcl_DString* line) {
    if (host::isTcl9()) {
        return countOrOverflow(getsInTcl9(channel, line));
    }
    const int count = tcl86::Tcl_Gets(channel, line);
    return countOrOverflow(inOtherUnit(count, std::string_view(line->string, line->length)));
}

int Tclshim_GetsObj(Tcl_Channel channel, Tcl_Obj* line) {
    return countOrOverflow(host::isTcl9() ? tcl9::Tcl_GetsObj(channel, line)
                                          : inOtherUnit(tcl86::Tcl_GetsObj(channel, line), line));
}

int Tclshim_ReadChars(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    return host::isTcl9() ? countOrOverflow(readInTcl9(channel, text, count, appends))
                          : readWholeIn86(channel, text, count, appends);
}

} // namespace tclshim::bridge
