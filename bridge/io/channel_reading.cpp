// Reading text from channels. 8.6 counts what it has read in UTF-16 units, and Tcl 9 in code
// points. The caller needs the count in the unit of its own Tcl_GetCharLength, which may be the
// other one.

#include "bridge/adapters.hpp"
#include "bridge/io/channels.hpp"
#include "bridge/values/dstring.hpp"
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
    const tcl9::Tcl_Size count = getsInTcl9(channel, line);
    return countOrOverflow(inOtherUnit(count, std::string_view(line->string, line->length)));
}

int Tcl_GetsObj(Tcl_Channel channel, Tcl_Obj* line) {
    return countOrOverflow(inOtherUnit(tcl9::Tcl_GetsObj(channel, line), line));
}

int Tcl_ReadChars(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    // Tcl 9 cannot stop inside a surrogate pair, so `count` characters may be more than `count`
    // UTF-16 units. A result above `count` would surprise the caller, so the result is converted
    // only when there is no limit.
    const tcl9::Tcl_Size read = readInTcl9(channel, text, count, appends);
    return countOrOverflow(count < 0 ? inOtherUnit(read, text) : read);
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
