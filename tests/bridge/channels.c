/* Commands that help to test the channels that are opened from a descriptor or through a
 * callback. */

#include "support.h"

#include <fcntl.h>

static void handOver(Tcl_Interp* interp, const char* variable, Tcl_Channel channel) {
    Tcl_RegisterChannel(interp, channel);
    Tcl_SetVar(interp, variable, Tcl_GetChannelName(channel), TCL_GLOBAL_ONLY);
}

static void accepted(ClientData interp, Tcl_Channel channel, char* address UNUSED,
                     int port UNUSED) {
    handOver(interp, "accepted", channel);
}

/* Opens a server on the loopback address, and puts its channel's name in the variable "server".
 * Each connection puts the name of its own channel in "accepted". */
COMMAND(serve) {
    handOver(interp, "server", Tcl_OpenTcpServer(interp, 0, "127.0.0.1", accepted, interp));
    return TCL_OK;
}

/* descriptorOf channel
 * Returns a duplicate of the channel's file descriptor. */
COMMAND(descriptorOf) {
    ClientData handle = NULL;
    Tcl_GetChannelHandle(Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL), TCL_WRITABLE,
                         &handle);
    addInt(interp, fcntl((int)(long)handle, F_DUPFD_CLOEXEC, 0));
    return TCL_OK;
}

EXTENSION({"serve", serve}, {"descriptorOf", descriptorOf})
