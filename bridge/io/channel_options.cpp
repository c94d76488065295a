// The options of channels, as 8.6 names them and writes their values.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/channel_notes.hpp"
#include "bridge/io/eof_char.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "host/lists.hpp"

namespace tclshim::bridge {
namespace {

bool abbreviates(std::string_view name, std::string_view option) {
    return name.size() > 2 && option.starts_with(name);
}

/// Which name old code has given to a channel's encoding.
enum class Latin1Name : std::uint8_t { binary, latin1 };

int getAllOptions(Tcl_Interp* interp, Tcl_Channel channel, Tcl_DString* list) {
    HostDString all;
    const int code = tcl9::Tcl_GetChannelOption(interp, channel, nullptr, all);
    const host::Ref options(host::newString(all.view()));
    const std::span<Tcl_Obj* const> words = host::elementsOf(options);
    for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
        const std::string_view name = host::text(words[i]);
        if (name == "-profile") {
            continue;
        }
        Tcl_DStringAppendElement(list, name.data());
        if (name == "-eofchar") {
            appendEofChar(channel, list, true);
        } else if (name == "-encoding" && isBinary(channel)) {
            Tcl_DStringAppendElement(list, "binary");
        } else {
            Tcl_DStringAppendElement(list, host::text(words[i + 1]).data());
        }
    }
    return code;
}

/// Passes on a function's result. After an error, takes -profile out of a message that lists the
/// options, and rewords an error of the system.
int inOldWords(Tcl_Interp* interp, int code) {
    if (code == TCL_OK || interp == nullptr) {
        return code;
    }
    constexpr std::string_view added = "-profile, ";
    String message(host::text(host::result(interp)));
    if (const std::size_t start = message.rfind(added); start != String::npos) {
        host::setResult(interp, host::newString(message.erase(start, added.size())));
    }
    return reworded(interp, code);
}

} // namespace

bool isBinary(Tcl_Channel channel) {
    HostDString settings;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-encoding", settings);
    if (settings.view() != "iso8859-1") {
        return false;
    }
    if (const std::optional<Latin1Name> note = ChannelNotes<Latin1Name>::of(channel)) {
        return note == Latin1Name::binary;
    }
    if (std::string_view(host::Tcl_GetEncodingName(nullptr)) == "iso8859-1" &&
        (channel == tcl9::Tcl_GetStdChannel(TCL_STDOUT) ||
         channel == tcl9::Tcl_GetStdChannel(TCL_STDERR))) {
        return false; // It still has the system's encoding.
    }
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-translation", settings);
    return settings.view() == "iso8859-1 lf" || settings.view() == "iso8859-1 lf lf";
}

int Tcl_BadChannelOption(Tcl_Interp* interp, const char* name, const char* driversOptions) {
    return inOldWords(interp, tcl9::Tcl_BadChannelOption(interp, Joined(name), driversOptions));
}

int Tcl_GetChannelOption(Tcl_Interp* interp, Tcl_Channel channel, const char* name,
                         Tcl_DString* value) {
    if (name == nullptr || *name == '\0') {
        return inOldWords(interp, getAllOptions(interp, channel, value));
    }
    if (abbreviates(name, "-eofchar")) {
        appendEofChar(channel, value, false);
        return TCL_OK;
    }
    if (abbreviates(name, "-encoding") && isBinary(channel)) {
        Tcl_DStringAppendElement(value, "binary");
        return TCL_OK;
    }
    return inOldWords(interp, editInHost(value, [&](tcl9::Tcl_DString* string) {
                          return tcl9::Tcl_GetChannelOption(interp, channel, name, string);
                      }));
}

int Tcl_SetChannelOption(Tcl_Interp* interp, Tcl_Channel channel, const char* name,
                         const char* value) {
    value = orEmpty(value);
    if (abbreviates(name, "-eofchar")) {
        return setEofChar(interp, channel, value);
    }
    if (std::string_view(name).size() > std::strlen("-buffer") &&
        abbreviates(name, "-buffersize")) {
        int size = 0;
        if (Tcl_GetInt(interp, value, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        return tcl9::Tcl_SetChannelOption(interp, channel, name,
                                          host::text(host::Ref(Tcl_NewIntObj(size))).data());
    }
    const std::string_view text = value;
    std::optional<Latin1Name> latin1Name;
    if (abbreviates(name, "-encoding")) {
        if (text.empty() || text == "binary" || text == "iso8859-1") {
            latin1Name = text == "iso8859-1" ? Latin1Name::latin1 : Latin1Name::binary;
            value = "iso8859-1";
        } else if (text == "identity") {
            value = "utf-8";
        }
    } else if (abbreviates(name, "-translation") && text.find("binary") != String::npos) {
        latin1Name = Latin1Name::binary;
    }
    const int code = tcl9::Tcl_SetChannelOption(interp, channel, name, Joined(value));
    if (code == TCL_OK && (latin1Name || abbreviates(name, "-encoding"))) {
        ChannelNotes<Latin1Name>::set(channel, latin1Name);
    }
    return inOldWords(interp, code);
}

} // namespace tclshim::bridge
