// Reading text from channels. The host counts what it has read in its own unit, and the caller
// needs that in the unit of its Tcl_GetCharLength.

#include "bridge/adapters.hpp"
#include "bridge/io/channels.hpp"
#include "bridge/values/dstring.hpp"
#include "impl32/text.hpp"

namespace tclshim::bridge {
namespace {

/// The last `units` of the host's units, each of which starts with a byte that is no trail byte.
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

/// Converts the count of what the host has read onto the end of `text` to the other unit.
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
        tcl9::Tcl_SetObjLength(text, 0); // Tcl 9 returns before it gets to this.
    }
    return tcl9::Tcl_ReadChars(channel, text, count < 0 ? -1 : count, appends);
}

/// Reads until there are `count` whole characters, or the channel has no more for now.
int readWholeIn86(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    int characters = 0;
    bool lacksSurrogate = false;
    for (int wanted = count;; appends = 1) {
        const int read = tcl86::Tcl_ReadChars(channel, text, wanted, appends);
        if (read <= 0 || host::isPureByteArray(text)) {
            return characters == 0 ? read : characters;
        }
        // A high half that the last round counted is counted again, with what follows it.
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
    // Tcl 9 cannot stop between two halves, and a result above `count` would surprise the caller.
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
