// The internal slots that only wrapped the C library, and that Tcl 9 dropped.

#include "bridge/adapters.hpp"
#include "host/host.hpp"

#include <arpa/inet.h>

namespace tclshim::bridge {

tm* TclpLocaltime(const time_t* time) {
    thread_local tm parts;
    tzset();
    return localtime_r(time, &parts);
}

tm* TclpGmtime(const time_t* time) {
    thread_local tm parts;
    return gmtime_r(time, &parts);
}

tm* TclpGetDate(const time_t* time, int isGmt) {
    return isGmt ? TclpGmtime(time) : TclpLocaltime(time);
}

tm* TclpLocaltime_unix(const time_t* time) {
    return TclpLocaltime(time);
}

tm* TclpGmtime_unix(const time_t* time) {
    return TclpGmtime(time);
}

Tcl_DirEntry* TclpReaddir(TclDIR* folder) {
    return readdir(folder);
}

char* TclpInetNtoa(in_addr address) {
    return inet_ntoa(address);
}

int TclpHasSockets(Tcl_Interp*) {
    return TCL_OK; // Only Windows could be without sockets.
}

int TclSockMinimumBuffersOld(int socket, int size) {
    return tcl9::TclSockMinimumBuffers(reinterpret_cast<void*>(std::intptr_t{socket}), size);
}

} // namespace tclshim::bridge
