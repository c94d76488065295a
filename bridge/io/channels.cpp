// Opening, writing and closing channels.

#include "bridge/io/channels.hpp"
#include "bridge/adapters.hpp"
#include "bridge/closure.hpp"
#include "bridge/io/channel_types.hpp"
#include "bridge/io/files.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/text.hpp"
#include "bridge/values/byte_arrays.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

void acceptLenient(Tcl_TcpAcceptProc* accept, void* data, Tcl_Channel channel, char* address,
                   int port) {
    accept(data, lenient(channel), address, port);
}

template <typename Bytes>
unsigned char highestByteIn(Bytes bytes) {
    unsigned char highest = 0;
    for (const auto byte : bytes) {
        highest = std::max(highest, static_cast<unsigned char>(byte));
    }
    return highest;
}

/// Whether a text with this highest byte must be reduced to its low bytes (see
/// values/byte_arrays.hpp) before it is written. 8.6 does that on a binary channel, where Tcl 9
/// does not take a character above U+00FF.
bool needsLowBytes(Tcl_Channel channel, unsigned char highest) {
    constexpr unsigned char firstLeadAboveLatin1 = 0xC4;
    return highest >= firstLeadAboveLatin1 && isBinary(channel);
}

constexpr unsigned char lastAscii = 0x7F;

/// The end of a copy in the background. It makes the channels strict again, and calls the callback.
constexpr std::string_view endOfCopy = R"({channels callback args} {
    foreach channel $channels {
        catch {fconfigure $channel -profile strict}
    }
    tailcall {*}$callback {*}$args
})";

} // namespace

Tcl_Channel bottomOf(Tcl_Channel channel) {
    while (Tcl_Channel below = host::Tcl_GetStackedChannel(channel)) {
        channel = below;
    }
    return channel;
}

Tcl_Channel lenient(Tcl_Channel channel) {
    if (channel != nullptr) {
        tcl9::Tcl_SetChannelOption(nullptr, channel, "-profile", "tcl8");
    }
    return channel;
}

Leniency::Leniency(Tcl_Channel channel) {
    HostDString profile;
    tcl9::Tcl_GetChannelOption(nullptr, channel, "-profile", profile);
    if (profile.view() == "strict") {
        channel_ = lenient(channel);
        // A channel that is written in Tcl may close itself meanwhile.
        host::Tcl_CreateCloseHandler(channel, forgetChannel, this);
    }
}

Leniency::~Leniency() {
    if (channel_ != nullptr) {
        const int error = errno;
        host::Tcl_DeleteCloseHandler(channel_, forgetChannel, this);
        tcl9::Tcl_SetChannelOption(nullptr, channel_, "-profile", "strict");
        errno = error;
    }
}

void Leniency::release() {
    if (channel_ != nullptr) {
        host::Tcl_DeleteCloseHandler(std::exchange(channel_, nullptr), forgetChannel, this);
    }
}

void Leniency::forgetChannel(void* self) {
    static_cast<Leniency*>(self)->channel_ = nullptr;
}

Tcl_Channel Tcl_CreateChannel(const Tcl_ChannelType* type, const char* name, void* instance,
                              int mode) {
    return lenient(
        watchClosing(tcl9::Tcl_CreateChannel(driverForHost(type), name, instance, mode)));
}

Tcl_Channel Tcl_StackChannel(Tcl_Interp* interp, const Tcl_ChannelType* type, void* instance,
                             int mode, Tcl_Channel below) {
    return watchClosing(tcl9::Tcl_StackChannel(interp, driverForHost(type), instance, mode, below));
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
    return reworded(interp, tcl9::Tcl_OpenTcpServer(interp, port, address,
                                                    around<acceptLenient>(accept), data));
}

Tcl_Channel Tcl_OpenTcpClient(Tcl_Interp* interp, int port, const char* address,
                              const char* localAddress, int localPort, int isAsync) {
    return lenient(reworded(
        interp, tcl9::Tcl_OpenTcpClient(interp, port, address, localAddress, localPort, isAsync)));
}

Tcl_Channel Tcl_FSOpenFileChannel(Tcl_Interp* interp, Tcl_Obj* path, const char* mode,
                                  int permissions) {
    return lenient(
        reworded(interp, tcl9::Tcl_FSOpenFileChannel(interp, expanded(path), mode, permissions)));
}

Tcl_Channel TclpOpenFileChannel(Tcl_Interp* interp, Tcl_Obj* path, int mode, int permissions) {
    return lenient(
        reworded(interp, tcl9::TclpOpenFileChannel(interp, expanded(path), mode, permissions)));
}

Tcl_Channel Tcl_OpenFileChannel(Tcl_Interp* interp, const char* name, const char* mode,
                                int permissions) {
    const host::Ref path = pathNamed(interp, name);
    return path != nullptr ? Tcl_FSOpenFileChannel(interp, path, mode, permissions) : nullptr;
}

int Tcl_CloseEx(Tcl_Interp* interp, Tcl_Channel channel, int sides) {
    // Tcl 9 cannot see that an old driver lacks a close2Proc, since the bridge gives it one.
    const int side = sides & (TCL_CLOSE_READ | TCL_CLOSE_WRITE);
    if (channel != nullptr && (side == TCL_CLOSE_READ || side == TCL_CLOSE_WRITE)) {
        if (const Tcl_ChannelType* type = Tcl_GetChannelType(channel);
            type->close2Proc == nullptr) {
            return host::fail(interp, "half-close of channels not supported by " +
                                          String(type->typeName != nullptr ? type->typeName : "") +
                                          "s");
        }
    }
    return reworded(interp, tcl9::Tcl_CloseEx(interp, channel, sides));
}

int Tcl_Close(Tcl_Interp* interp, Tcl_Channel channel) {
    return Tcl_CloseEx(interp, channel, 0);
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
    const unsigned char highest = highestByteIn(text.view());
    if (highest <= lastAscii) {
        return countOrOverflow(tcl9::Tcl_WriteChars(channel, text, text.size()));
    }
    if (needsLowBytes(channel, highest)) {
        return Tcl_WriteObj(channel, host::Ref(newLowBytes(text.view())));
    }
    const Leniency leniency(channel);
    return countOrOverflow(tcl9::Tcl_WriteChars(channel, text, text.size()));
}

int Tcl_WriteObj(Tcl_Channel channel, Tcl_Obj* value) {
    const bool isBytes = value->typePtr == host::state.byteArrayType;
    const unsigned char highest =
        isBytes ? highestByteIn(host::bytesOf(value)) : highestByteIn(host::text(value));
    if (highest <= lastAscii) {
        return countOrOverflow(tcl9::Tcl_WriteObj(channel, value));
    }
    const bool usesLowBytes = !isBytes && needsLowBytes(channel, highest);
    const Leniency leniency(channel);
    return countOrOverflow(tcl9::Tcl_WriteObj(channel, usesLowBytes ? asBytes(value) : value));
}

int Tcl_SeekOld(Tcl_Channel channel, int offset, int mode) {
    return countOrOverflow(host::Tcl_Seek(channel, offset, mode));
}

int Tcl_TellOld(Tcl_Channel channel) {
    return countOrOverflow(host::Tcl_Tell(channel));
}

int TclCopyChannel(Tcl_Interp* interp, Tcl_Channel from, Tcl_Channel to, Tcl_WideInt size,
                   Tcl_Obj* callback) {
    Leniency reading(from);
    Leniency writing(to);
    if (callback == nullptr || (!reading.isInForce() && !writing.isInForce())) {
        return tcl9::TclCopyChannel(interp, from, to, size, callback);
    }
    Tcl_Obj* strict = tcl9::Tcl_NewListObj(0, nullptr);
    for (const auto& [leniency, channel] : {std::pair{&reading, from}, std::pair{&writing, to}}) {
        if (leniency->isInForce()) {
            host::Tcl_ListObjAppendElement(nullptr, strict,
                                           host::newString(host::Tcl_GetChannelName(channel)));
        }
    }
    const std::array words{host::newString("::apply"), host::newString(endOfCopy), strict,
                           callback};
    const host::Ref wrapped(tcl9::Tcl_NewListObj(words.size(), words.data()));
    const int code = tcl9::TclCopyChannel(interp, from, to, size, wrapped);
    if (code == TCL_OK) {
        reading.release();
        writing.release();
    }
    return code;
}

int TclCopyChannelOld(Tcl_Interp* interp, Tcl_Channel from, Tcl_Channel to, int size,
                      Tcl_Obj* callback) {
    return TclCopyChannel(interp, from, to, size, callback);
}

} // namespace tclshim::bridge
