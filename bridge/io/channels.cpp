// Opening, configuring and writing channels.

#include "bridge/io/channels.hpp"
#include "bridge/adapters.hpp"
#include "bridge/closure.hpp"
#include "bridge/io/channel_types.hpp"
#include "bridge/io/files.hpp"
#include "bridge/text.hpp"
#include "bridge/values/byte_arrays.hpp"
#include "bridge/values/dstring.hpp"
#include "bridge/values/strings.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

/// Gives a new channel the profile "tcl8", because in 8.6 text that does not fit a channel's
/// encoding is not an error.
Tcl_Channel lenient(Tcl_Channel channel) {
    if (channel != nullptr) {
        tcl9::Tcl_SetChannelOption(nullptr, channel, "-profile", "tcl8");
    }
    return channel;
}

void acceptLenient(Tcl_TcpAcceptProc* accept, void* data, Tcl_Channel channel, char* address,
                   int port) {
    accept(data, lenient(channel), address, port);
}

/// Whether the channel is binary. Tcl 9 has no encoding "binary", and takes a channel for binary if
/// it has these settings.
bool isBinary(Tcl_Channel channel) {
    HostDString settings;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-encoding", settings);
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-translation", settings);
    return settings.view() == "iso8859-1 lf" || settings.view() == "iso8859-1 lf lf";
}

/// Whether `text` must be reduced to its low bytes (see values/byte_arrays.hpp) before it is
/// written. 8.6 does that on a binary channel, where Tcl 9 does not take a character above U+00FF.
bool needsLowBytes(Tcl_Channel channel, std::string_view text) {
    constexpr unsigned char firstLeadAboveLatin1 = 0xC4;
    unsigned char highest = 0;
    for (const char byte : text) {
        highest = std::max(highest, static_cast<unsigned char>(byte));
    }
    return highest >= firstLeadAboveLatin1 && isBinary(channel);
}

bool abbreviates(std::string_view name, std::string_view option) {
    return name.size() > 2 && option.starts_with(name);
}

/// Sets -eofchar from 8.6's list, which may have one character for input and one for output. Tcl 9
/// has only the one for input.
int setEofChar(Tcl_Interp* interp, Tcl_Channel channel, const char* pair) {
    const host::Ref list(host::newString(pair));
    tcl9::Tcl_Size count = 0;
    Tcl_Obj** characters = nullptr;
    if (tcl9::Tcl_ListObjGetElements(interp, list, &count, &characters) != TCL_OK) {
        return TCL_ERROR;
    }
    const char* input = count == 1 || count == 2 ? host::text(characters[0]).data() : pair;
    return tcl9::Tcl_SetChannelOption(interp, channel, "-eofchar", input);
}

} // namespace

Tcl_Channel Tcl_CreateChannel(const Tcl_ChannelType* type, const char* name, void* instance,
                              int mode) {
    return lenient(tcl9::Tcl_CreateChannel(driverForHost(type), name, instance, mode));
}

Tcl_Channel Tcl_StackChannel(Tcl_Interp* interp, const Tcl_ChannelType* type, void* instance,
                             int mode, Tcl_Channel below) {
    return tcl9::Tcl_StackChannel(interp, driverForHost(type), instance, mode, below);
}

const Tcl_ChannelType* Tcl_GetChannelType(Tcl_Channel channel) {
    return driverForExtension(tcl9::Tcl_GetChannelType(channel));
}

Tcl_Channel Tcl_MakeFileChannel(void* handle, int mode) {
    return lenient(tcl9::Tcl_MakeFileChannel(handle, mode));
}

Tcl_Channel Tcl_MakeTcpClientChannel(void* socket) {
    return lenient(tcl9::Tcl_MakeTcpClientChannel(socket));
}

Tcl_Channel Tcl_OpenCommandChannel(Tcl_Interp* interp, int argc, const char** argv, int flags) {
    const Words words(argc, argv);
    Vector<const char*> joined;
    for (Tcl_Obj* word : words.values()) {
        joined.push_back(word->bytes);
    }
    joined.push_back(nullptr);
    return lenient(tcl9::Tcl_OpenCommandChannel(interp, argc, joined.data(), flags));
}

int Tcl_CreatePipe(Tcl_Interp* interp, Tcl_Channel* reader, Tcl_Channel* writer, int flags) {
    const int code = tcl9::Tcl_CreatePipe(interp, reader, writer, flags);
    if (code == TCL_OK) {
        lenient(*reader);
        lenient(*writer);
    }
    return code;
}

Tcl_Channel Tcl_OpenTcpServer(Tcl_Interp* interp, int port, const char* address,
                              Tcl_TcpAcceptProc* accept, void* data) {
    return tcl9::Tcl_OpenTcpServer(interp, port, address, around<acceptLenient>(accept), data);
}

Tcl_Channel Tcl_OpenTcpClient(Tcl_Interp* interp, int port, const char* address,
                              const char* localAddress, int localPort, int isAsync) {
    return lenient(
        tcl9::Tcl_OpenTcpClient(interp, port, address, localAddress, localPort, isAsync));
}

Tcl_Channel Tcl_FSOpenFileChannel(Tcl_Interp* interp, Tcl_Obj* path, const char* mode,
                                  int permissions) {
    return lenient(tcl9::Tcl_FSOpenFileChannel(interp, expanded(path), mode, permissions));
}

Tcl_Channel TclpOpenFileChannel(Tcl_Interp* interp, Tcl_Obj* path, int mode, int permissions) {
    return lenient(tcl9::TclpOpenFileChannel(interp, expanded(path), mode, permissions));
}

Tcl_Channel Tcl_OpenFileChannel(Tcl_Interp* interp, const char* name, const char* mode,
                                int permissions) {
    const host::Ref path = pathNamed(interp, name);
    return path != nullptr ? Tcl_FSOpenFileChannel(interp, path, mode, permissions) : nullptr;
}

int Tcl_Close(Tcl_Interp* interp, Tcl_Channel channel) {
    return host::Tcl_CloseEx(interp, channel, 0);
}

int Tcl_GetChannelOption(Tcl_Interp* interp, Tcl_Channel channel, const char* name,
                         Tcl_DString* value) {
    return editInHost(value, [&](tcl9::Tcl_DString* string) {
        return tcl9::Tcl_GetChannelOption(interp, channel, name, string);
    });
}

int Tcl_SetChannelOption(Tcl_Interp* interp, Tcl_Channel channel, const char* name,
                         const char* value) {
    if (abbreviates(name, "-eofchar")) {
        return setEofChar(interp, channel, value);
    }
    if (abbreviates(name, "-encoding")) {
        const std::string_view encoding = value;
        if (encoding.empty() || encoding == "binary") {
            value = "iso8859-1";
        } else if (encoding == "identity") {
            value = "utf-8";
        }
    }
    return tcl9::Tcl_SetChannelOption(interp, channel, name, Joined(value));
}

// Any negative length means "up to the NUL" to 8.6, and only -1 to Tcl 9.

int Tcl_Write(Tcl_Channel channel, const char* bytes, int length) {
    return countOrOverflow(tcl9::Tcl_Write(channel, bytes, std::max(length, -1)));
}

int Tcl_WriteRaw(Tcl_Channel channel, const char* bytes, int length) {
    return countOrOverflow(tcl9::Tcl_WriteRaw(channel, bytes, std::max(length, -1)));
}

int Tcl_WriteChars(Tcl_Channel channel, const char* bytes, int length) {
    const Joined text(bytes, length);
    if (needsLowBytes(channel, text.view())) {
        return Tcl_WriteObj(channel, host::Ref(newLowBytes(text.view())));
    }
    return countOrOverflow(tcl9::Tcl_WriteChars(channel, text, text.size()));
}

int Tcl_WriteObj(Tcl_Channel channel, Tcl_Obj* value) {
    const bool usesLowBytes =
        value->typePtr != host::state.byteArrayType && needsLowBytes(channel, host::text(value));
    return countOrOverflow(tcl9::Tcl_WriteObj(channel, usesLowBytes ? asBytes(value) : value));
}

int Tcl_SeekOld(Tcl_Channel channel, int offset, int mode) {
    return countOrOverflow(host::Tcl_Seek(channel, offset, mode));
}

int Tcl_TellOld(Tcl_Channel channel) {
    return countOrOverflow(host::Tcl_Tell(channel));
}

int TclCopyChannelOld(Tcl_Interp* interp, Tcl_Channel from, Tcl_Channel to, int size,
                      Tcl_Obj* callback) {
    return tcl9::TclCopyChannel(interp, from, to, size, callback);
}

} // namespace tclshim::bridge
