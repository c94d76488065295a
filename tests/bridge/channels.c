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

/* posixError number
 * Returns what Tcl_PosixError does, and the error code that it has set. */
COMMAND(posixError) {
    Tcl_SetErrno(intOf(objv[1]));
    Tcl_SetResult(interp, (char*)Tcl_PosixError(interp), TCL_VOLATILE);
    return TCL_ERROR;
}

/* errnoId number */
COMMAND(errnoId) {
    Tcl_SetErrno(intOf(objv[1]));
    addText(interp, Tcl_ErrnoId());
    return TCL_OK;
}

/* readInPieces channel count
 * Appends to one Tcl_Obj, `count` at a time. Returns each call's result and the length of the text
 * after it, and then the text. */
COMMAND(readInPieces) {
    Tcl_Channel channel = Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL);
    Tcl_Obj* text = Tcl_NewObj();
    for (int read = 1; read > 0;) {
        read = Tcl_ReadChars(channel, text, intOf(objv[2]), 1);
        addInt(interp, read);
        addInt(interp, Tcl_GetCharLength(text));
    }
    addValue(interp, text);
    return TCL_OK;
}

static Tcl_HashTable* channelTable(Tcl_Interp* interp) {
    static Tcl_HashTable* table;
    if (table == NULL) {
        table = Tcl_GetAssocData(interp, "tclIO", NULL);
    }
    return table;
}

/* inChannelTable name
 * Returns whether the entry of that name has the right channel, and then the table's size and its
 * keys. The table is fetched only once. */
COMMAND(inChannelTable) {
    Tcl_HashTable* table = channelTable(interp);
    const char* name = Tcl_GetString(objv[1]);
    Tcl_HashEntry* entry = Tcl_FindHashEntry(table, name);
    addInt(interp, entry != NULL && Tcl_GetHashValue(entry) == Tcl_GetChannel(interp, name, NULL));
    addInt(interp, table->numEntries);
    Tcl_HashSearch search;
    for (entry = Tcl_FirstHashEntry(table, &search); entry; entry = Tcl_NextHashEntry(&search)) {
        addText(interp, Tcl_GetHashKey(table, entry));
    }
    return TCL_OK;
}

/* dropFromChannelTable name */
COMMAND(dropFromChannelTable) {
    int isNew = 1;
    Tcl_DeleteHashEntry(Tcl_CreateHashEntry(channelTable(interp), Tcl_GetString(objv[1]), &isNew));
    addInt(interp, isNew);
    return TCL_OK;
}

EXTENSION({"serve", serve}, {"descriptorOf", descriptorOf}, {"posixError", posixError},
          {"errnoId", errnoId}, {"readInPieces", readInPieces}, {"inChannelTable", inChannelTable},
          {"dropFromChannelTable", dropFromChannelTable})
