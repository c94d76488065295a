/* Channels that take a descriptor or a callback to open. */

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

/* Sets the variable "server", and "accepted" for each client. */
COMMAND(serve) {
    handOver(interp, "server", Tcl_OpenTcpServer(interp, 0, "127.0.0.1", accepted, interp));
    return TCL_OK;
}

/* descriptorOf channel
 * A duplicate. */
COMMAND(descriptorOf) {
    ClientData handle = NULL;
    Tcl_GetChannelHandle(Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL), TCL_WRITABLE,
                         &handle);
    addInt(interp, fcntl((int)(long)handle, F_DUPFD_CLOEXEC, 0));
    return TCL_OK;
}

EXTENSION({"serve", serve}, {"descriptorOf", descriptorOf})
