// The functions for bignums are with the others, in bignums/tommath.cpp.

#include "bridge/outside_tables.hpp"

#include "bridge/containers.hpp"
#include "bridge/values/dstring.hpp"
#include "host/find_host.hpp"
#include "host/lifetime.hpp"

#include <cerrno>

#include <fcntl.h>

namespace tclshim::bridge {
namespace {

template <typename Record>
struct LastRecord {
    Record record{};
    Vector<char> texts = Vector<char>(1024);
};

/// Calls one of the C library's reentrant look-ups, with more room until it has enough.
template <typename Record>
Record* lookUpRecord(auto function, auto... key) {
    auto& [record, texts] = host::PerThread<LastRecord<Record>>::get();
    Record* found = nullptr;
    const auto attempt = [&](Record* into, Vector<char>& room) {
        if constexpr (std::is_same_v<Record, hostent>) {
            return function(key..., into, room.data(), room.size(), &found, &h_errno);
        } else {
            return function(key..., into, room.data(), room.size(), &found);
        }
    };
    while (attempt(&record, texts) == ERANGE) {
        texts.resize(2 * texts.size());
    }
    return found;
}

} // namespace

void Tcl_GetMemoryInfo(Tcl_DString* string) {
    editInHost(string, [](tcl9::Tcl_DString* copy) {
        reinterpret_cast<void (*)(tcl9::Tcl_DString*)>(host::hostExport("Tcl_GetMemoryInfo"))(copy);
        return 0;
    });
}

void* TclGetCStackPtr() {
    return __builtin_frame_address(0);
}

int TclUnixSetBlockingMode(int fd, int mode) {
    const int flags = fcntl(fd, F_GETFL);
    return fcntl(fd, F_SETFL, mode == TCL_MODE_BLOCKING ? flags & ~O_NONBLOCK : flags | O_NONBLOCK);
}

Tcl_Channel TclpMakeTcpClientChannelMode(void* socket, int mode) {
    Tcl_Channel channel = tcl9::Tcl_MakeTcpClientChannel(socket);
    for (const int side : {TCL_READABLE, TCL_WRITABLE}) {
        if (channel != nullptr && (mode & side) == 0) {
            tcl9::Tcl_RemoveChannelMode(nullptr, channel, side);
        }
    }
    return channel;
}

passwd* TclpGetPwNam(const char* name) {
    return lookUpRecord<passwd>(getpwnam_r, name);
}

passwd* TclpGetPwUid(uid_t user) {
    return lookUpRecord<passwd>(getpwuid_r, user);
}

group* TclpGetGrNam(const char* name) {
    return lookUpRecord<group>(getgrnam_r, name);
}

group* TclpGetGrGid(gid_t number) {
    return lookUpRecord<group>(getgrgid_r, number);
}

hostent* TclpGetHostByName(const char* name) {
    return lookUpRecord<hostent>(gethostbyname_r, name);
}

hostent* TclpGetHostByAddr(const char* address, int length, int type) {
    return lookUpRecord<hostent>(gethostbyaddr_r, address, length, type);
}

} // namespace tclshim::bridge
