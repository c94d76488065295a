#include "bridge/io/eof_char.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/channel_notes.hpp"
#include "bridge/values/dstring.hpp"

namespace tclshim::bridge {
namespace {

char inputCharOf(Tcl_Channel channel) {
    HostDString value;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-eofchar", value);
    return value.view().empty() ? '\0' : value.view().front();
}

/// A channel's character for output, with the settings that it had when that was set. A script may
/// then set -eofchar or make the channel binary, unseen by the bridge. In 8.6 either would replace
/// the character, so it holds only while those settings do.
struct OutputChar {
    char character;
    char inputChar;
    bool wasBinary;
};

char outputCharOf(Tcl_Channel channel) {
    const std::optional<OutputChar> set = ChannelNotes<OutputChar>::of(channel);
    const bool holds =
        set && set->inputChar == inputCharOf(channel) && (set->wasBinary || !isBinary(channel));
    return holds ? set->character : '\0';
}

/// A close handler.
void writeOutputChar(void* data) {
    auto* bottom = static_cast<Tcl_Channel>(data);
    const char character = outputCharOf(bottom);
    if (character == '\0') {
        return;
    }
    // 8.6 gives the character straight to the driver, once all other output has gone.
    Tcl_Channel top = host::Tcl_GetTopChannel(bottom);
    if (host::Tcl_OutputBuffered(top) == 0) {
        tcl9::Tcl_WriteRaw(top, &character, 1);
    } else {
        tcl9::Tcl_Write(top, &character, 1);
    }
}

void setOutputChar(Tcl_Channel channel, char character) {
    Tcl_Channel bottom = bottomOf(channel);
    host::Tcl_DeleteCloseHandler(channel, writeOutputChar, bottom);
    if (character == '\0' || (host::Tcl_GetChannelMode(channel) & TCL_WRITABLE) == 0) {
        ChannelNotes<OutputChar>::set(channel, std::nullopt);
        return;
    }
    // The newest close handler runs first, and so this one still finds the note.
    ChannelNotes<OutputChar>::set(channel,
                                  OutputChar{character, inputCharOf(channel), isBinary(channel)});
    host::Tcl_CreateCloseHandler(channel, writeOutputChar, bottom);
}

int refuse(Tcl_Interp* interp, const char* reason) {
    return interp != nullptr ? host::fail(interp, String("bad value for -eofchar: ") + reason)
                             : TCL_ERROR;
}

} // namespace

int setEofChar(Tcl_Interp* interp, Tcl_Channel channel, const char* value) {
    const host::Ref list(host::newString(value));
    tcl9::Tcl_Size count = 0;
    Tcl_Obj** elements = nullptr;
    if (tcl9::Tcl_ListObjGetElements(interp, list, &count, &elements) != TCL_OK) {
        return TCL_ERROR;
    }
    if (count > 2) {
        return refuse(interp, "should be a list of zero, one, or two elements");
    }
    const auto firstByteOf = [&](tcl9::Tcl_Size index) {
        return count != 0 ? *host::text(elements[index]).data() : '\0';
    };
    const char input[] = {firstByteOf(0), '\0'};
    const char output = firstByteOf(count - 1);
    if (((input[0] | output) & 0x80) != 0) {
        return refuse(interp, "must be non-NUL ASCII character");
    }
    if (tcl9::Tcl_SetChannelOption(interp, channel, "-eofchar", input) != TCL_OK) {
        return TCL_ERROR;
    }
    setOutputChar(channel, output);
    return TCL_OK;
}

void appendEofChar(Tcl_Channel channel, Tcl_DString* list, bool isNested) {
    const auto appendChar = [list](char character) {
        const char text[] = {character, '\0'};
        Tcl_DStringAppendElement(list, text);
    };
    const int mode = host::Tcl_GetChannelMode(channel);
    const bool isSublist = isNested && mode == (TCL_READABLE | TCL_WRITABLE);
    if (isSublist) {
        Tcl_DStringStartSublist(list);
    }
    if (mode != TCL_WRITABLE) {
        appendChar(inputCharOf(channel));
    }
    if ((mode & TCL_WRITABLE) != 0) {
        appendChar(outputCharOf(channel));
    }
    if (isSublist) {
        Tcl_DStringEndSublist(list);
    }
}

} // namespace tclshim::bridge
