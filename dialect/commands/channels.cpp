// The commands of channels. In 8.6, text that does not fit a channel's encoding is no error. A
// channel that old code opens is lenient in that way for good, and any other while old code uses
// it.

#include "bridge/io/channels.hpp"

#include "bridge/adapters.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/values/byte_arrays.hpp"
#include "bridge/values/dstring.hpp"
#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/paths.hpp"
#include "dialect/commands/surrogates.hpp"
#include "dialect/old_program.hpp"
#include "host/lists.hpp"

namespace tclshim::dialect {
namespace {

/// Null, with an error in the interpreter, if there is no such channel.
Tcl_Channel channelNamed(Tcl_Interp* interp, Tcl_Obj* name) {
    return tcl9::Tcl_GetChannel(interp, host::text(name).data(), nullptr);
}

/// A command whose result is a list of the channels that it has made.
int makeChannels(const Original& original, Tcl_Interp* interp, Words words) {
    const int code = bridge::reworded(interp, original(interp, words));
    if (code == TCL_OK) {
        const host::Ref names(host::newString(host::text(host::result(interp))));
        for (Tcl_Obj* name : host::elementsOf(names)) {
            bridge::lenient(channelNamed(interp, name));
        }
    }
    return code;
}

int openChannel(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    if (words.size() > 1 && host::text(words[1]).starts_with('|')) {
        const host::Ref list(host::newString(host::text(words[1]).substr(1)));
        Arguments pipeline(host::elementsOf(list));
        const bool isExpanded = expandPaths(interp, pipeline, 0, 0);
        keepChildrenOld(pipeline, 0);
        if (isExpanded && Words(pipeline).data() != host::elementsOf(list).data()) {
            arguments.set(1, '|' + std::string(host::text(host::Ref(host::newList(pipeline)))));
        }
    }
    return expandPaths(interp, arguments, 1, 1) ? makeChannels(original, interp, arguments)
                                                : TCL_ERROR;
}

int putText(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    if (words.size() == 4 && host::text(words[1]) != "-nonewline" &&
        host::text(words[3]) == "nonewline") {
        arguments.splice(1, 3, std::array{host::newString("-nonewline"), words[1], words[2]});
    }
    const std::size_t last = words.size() - 1;
    const bool isBytes = host::isPureByteArray(arguments[last]);
    unsigned char highest = 0;
    for (const char byte : isBytes ? "\x80" : host::text(arguments[last])) {
        highest = std::max(highest, static_cast<unsigned char>(byte));
    }
    if (highest < 0x80 || last == 0 || last > 3) {
        return arguments.passTo(original, interp);
    }
    const bool namesChannel = last == 3 || (last == 2 && host::text(words[1]) != "-nonewline");
    Tcl_Channel channel = namesChannel ? channelNamed(interp, arguments[last - 1])
                                       : tcl9::Tcl_GetChannel(interp, "stdout", nullptr);
    if (channel == nullptr) {
        return TCL_ERROR;
    }
    constexpr unsigned char firstLeadAboveLatin1 = 0xC4;
    if (highest >= firstLeadAboveLatin1) {
        arguments.set(last, bridge::isBinary(channel)
                                ? bridge::newLowBytes(host::text(arguments[last]))
                                : withPairsJoined(arguments[last]));
    }
    const bridge::Leniency leniency(channel);
    return arguments.passTo(original, interp);
}

/// A channel is not made lenient beforehand, because a change of its profile makes Tcl forget that
/// it is waiting for the rest of a line. A line that is refused stays unread.
int getLine(const Original& original, Tcl_Interp* interp, Words words) {
    errno = 0;
    const int code = original(interp, words);
    if (code != TCL_ERROR || errno != EILSEQ || words.size() < 2) {
        return code;
    }
    tcl9::Tcl_ResetResult(interp);
    Tcl_Channel channel = channelNamed(interp, words[1]);
    if (channel == nullptr) {
        return TCL_ERROR;
    }
    const bridge::Leniency leniency(channel);
    return original(interp, words);
}

int readText(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() != 2 && words.size() != 3) {
        return original(interp, words);
    }
    Arguments arguments(words);
    const bool hasOption = host::text(words[1]) == "-nonewline";
    if (words.size() == 3 && !hasOption && words[2]->bytes != nullptr &&
        host::text(words[2]) == "nonewline") {
        arguments.splice(1, 2, std::array{host::newString("-nonewline"), words[1]});
    }
    readOctals(arguments, 2);
    Tcl_Channel channel =
        hasOption && words.size() == 2 ? nullptr : channelNamed(interp, words[hasOption ? 2 : 1]);
    if (channel == nullptr) {
        return original(interp, words);
    }
    const bridge::Leniency leniency(channel);
    return arguments.passTo(original, interp);
}

int copy(const Original& original, Tcl_Interp* interp, Words words) {
    int fromMode = 0;
    int toMode = 0;
    const bool hasChannels = words.size() >= 3 && words.size() % 2 == 1;
    Tcl_Channel from = hasChannels
                           ? tcl9::Tcl_GetChannel(interp, host::text(words[1]).data(), &fromMode)
                           : nullptr;
    Tcl_Channel to =
        hasChannels ? tcl9::Tcl_GetChannel(interp, host::text(words[2]).data(), &toMode) : nullptr;
    bool isValid = (fromMode & TCL_READABLE) != 0 && (toMode & TCL_WRITABLE) != 0;
    Tcl_WideInt size = -1;
    Tcl_Obj* callback = nullptr;
    for (std::size_t at = 3; isValid && at < words.size(); at += 2) {
        if (abbreviates(words[at], "-command", 2)) {
            callback = words[at + 1];
        } else {
            isValid = abbreviates(words[at], "-size", 2) &&
                      bridge::Tcl_GetWideIntFromObj(nullptr, words[at + 1], &size) == TCL_OK;
        }
    }
    return isValid
               ? bridge::TclCopyChannel(interp, from, to, std::max<Tcl_WideInt>(size, -1), callback)
               : original(interp, words);
}

int configure(const Original& original, Tcl_Interp* interp, Words words) {
    const bool isQuery = words.size() == 2 || words.size() == 3;
    if ((!isQuery && (words.size() < 2 || words.size() % 2 != 0)) ||
        !isCallerOfWrapperOld(interp, "fconfigure")) {
        return original(interp, words);
    }
    Tcl_Channel channel = channelNamed(interp, words[1]);
    int code = channel != nullptr ? TCL_OK : TCL_ERROR;
    if (isQuery && code == TCL_OK) {
        Tcl_DString value;
        bridge::Tcl_DStringInit(&value);
        code = bridge::Tcl_GetChannelOption(
            interp, channel, words.size() == 3 ? host::text(words[2]).data() : nullptr, &value);
        if (code == TCL_OK) {
            host::setResult(interp, host::newString(bridge::viewOf(&value)));
        }
        bridge::Tcl_DStringFree(&value);
    }
    for (std::size_t at = 3; at < words.size() && code == TCL_OK; at += 2) {
        code = bridge::Tcl_SetChannelOption(interp, channel, host::text(words[at - 1]).data(),
                                            host::text(words[at]).data());
    }
    return code;
}

/// `exec`. Tcl 9's puts U+FFFD for each byte of the output that is not valid text.
int execute(const Original& original, Tcl_Interp* interp, Words words) {
    bool keepsNewline = false;
    int streams = TCL_STDOUT | TCL_STDERR;
    std::size_t first = 1;
    for (; first < words.size() && host::text(words[first]).starts_with('-'); ++first) {
        if (host::text(words[first]) == "--") {
            ++first;
            break;
        }
        if (abbreviates(words[first], "-keepnewline", 2)) {
            keepsNewline = true;
        } else if (abbreviates(words[first], "-ignorestderr", 2)) {
            streams = TCL_STDOUT;
        } else {
            return original(interp, words);
        }
    }
    Arguments arguments(words);
    keepChildrenOld(arguments, first);
    if (first == words.size() || host::text(words.back()) == "&") {
        return expandPaths(interp, arguments, first, first) ? arguments.passTo(original, interp)
                                                            : TCL_ERROR;
    }
    std::vector<const char*> pipeline;
    for (Tcl_Obj* word : Words(arguments).subspan(first)) {
        pipeline.push_back(host::text(word).data());
    }
    Tcl_Channel channel = bridge::Tcl_OpenCommandChannel(interp, static_cast<int>(pipeline.size()),
                                                         pipeline.data(), streams);
    if (channel == nullptr) {
        return TCL_ERROR;
    }
    const host::Ref output(host::Tcl_NewObj());
    if ((host::Tcl_GetChannelMode(channel) & TCL_READABLE) != 0 &&
        tcl9::Tcl_ReadChars(channel, output, -1, 0) < 0) {
        const std::string reason = tcl9::Tcl_PosixError(interp);
        tcl9::Tcl_CloseEx(nullptr, channel, 0);
        host::setResult(interp, host::newString("error reading output from command: " + reason));
        return TCL_ERROR;
    }
    // Closing leaves the programs' error output in the result.
    const int code = tcl9::Tcl_CloseEx(interp, channel, 0);
    tcl9::Tcl_AppendObjToObj(output, host::result(interp));
    if (!keepsNewline && host::text(output).ends_with('\n')) {
        tcl9::Tcl_SetObjLength(output, std::ssize(host::text(output)) - 1);
    }
    host::setResult(interp, output);
    return code;
}

} // namespace

void serveChannels(Tcl_Interp* interp) {
    serve<"open", openChannel>(interp);
    serve<"socket", makeChannels>(interp);
    serve<"tcl::chan::create", makeChannels>(interp);
    serve<"tcl::chan::pipe", makeChannels>(interp);
    serve<"tcl::file::tempfile", makeChannels>(interp);
    serve<"puts", putText>(interp);
    serve<"tcl::chan::puts", putText>(interp);
    serve<"gets", getLine>(interp);
    serve<"tcl::chan::gets", getLine>(interp);
    serve<"read", readText>(interp);
    serve<"tcl::chan::read", readText>(interp);
    serve<"fcopy", copy>(interp);
    serve<"tcl::chan::copy", copy>(interp);
    serveAll<"fconfigure", configure>(interp);
    serve<"exec", execute>(interp);
}

} // namespace tclshim::dialect
