// Opening, configuring, reading and writing channels.

#include "abi/adapters.hpp"
#include "abi/host.hpp"
#include "bridge/channel_types.hpp"
#include "bridge/dstring.hpp"
#include "bridge/files.hpp"
#include "bridge/text.hpp"

#include <cerrno>

namespace tclshim::bridge {
namespace {

/// Text that does not fit a channel's encoding is no error in 8.6.
Tcl_Channel lenient(Tcl_Channel channel) {
    if (channel != nullptr) {
        tcl9::Tcl_SetChannelOption(nullptr, channel, "-profile", "tcl8");
    }
    return channel;
}

int countOrOverflow(Tcl_WideInt count) {
    if (!std::in_range<int>(count)) {
        host::Tcl_SetErrno(EOVERFLOW);
        return -1;
    }
    return static_cast<int>(count);
}

bool abbreviates(std::string_view name, std::string_view option) {
    return name.size() > 2 && option.starts_with(name);
}

/// 8.6 has one character for each direction. Tcl 9 keeps only the one for input.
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
    return lenient(tcl9::Tcl_OpenCommandChannel(interp, argc, argv, flags));
}

Tcl_Channel Tcl_OpenTcpClient(Tcl_Interp* interp, int port, const char* address,
                              const char* localAddress, int localPort, int isAsync) {
    return lenient(
        tcl9::Tcl_OpenTcpClient(interp, port, address, localAddress, localPort, isAsync));
}

Tcl_Channel Tcl_FSOpenFileChannel(Tcl_Interp* interp, Tcl_Obj* path, const char* mode,
                                  int permissions) {
    return lenient(tcl9::Tcl_FSOpenFileChannel(interp, path, mode, permissions));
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

int Tcl_Gets(Tcl_Channel channel, Tcl_DString* line) {
    HostDString read;
    const tcl9::Tcl_Size count = tcl9::Tcl_Gets(channel, read);
    if (countOrOverflow(line->length + std::ssize(read.view()) + 1) < 0) {
        return -1;
    }
    read.appendTo(line);
    return static_cast<int>(count);
}

int Tcl_GetsObj(Tcl_Channel channel, Tcl_Obj* line) {
    return countOrOverflow(tcl9::Tcl_GetsObj(channel, line));
}

int Tcl_ReadChars(Tcl_Channel channel, Tcl_Obj* text, int count, int appends) {
    return countOrOverflow(tcl9::Tcl_ReadChars(channel, text, count < 0 ? -1 : count, appends));
}

int Tcl_WriteChars(Tcl_Channel channel, const char* bytes, int length) {
    const Joined text(bytes, length);
    return countOrOverflow(tcl9::Tcl_WriteChars(channel, text, text.size()));
}

int Tcl_WriteObj(Tcl_Channel channel, Tcl_Obj* value) {
    return countOrOverflow(tcl9::Tcl_WriteObj(channel, value));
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
