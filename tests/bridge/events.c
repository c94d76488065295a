/* Commands that test file handlers and fork. */

#include "support.h"

#include <errno.h>
#include <fcntl.h>

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/wait.h>

static Tcl_Interp* listener;

static void noteReady(ClientData tag, int mask) {
    Tcl_SetVar2Ex(listener, "fired", NULL, Tcl_ObjPrintf("%ld:%d", (long)tag, mask),
                  TCL_GLOBAL_ONLY | TCL_APPEND_VALUE | TCL_LIST_ELEMENT);
}

/* watch descriptor mask tag
 * Each call of the handler appends "tag:mask" to the variable "fired". */
COMMAND(watch) {
    listener = interp;
    Tcl_CreateFileHandler(intOf(objv[1]), intOf(objv[2]), noteReady, (ClientData)wideOf(objv[3]));
    return TCL_OK;
}

/* unwatch descriptor
 * Returns whether errno kept its value. */
COMMAND(unwatch) {
    const int fd = intOf(objv[1]);
    errno = EDOM;
    Tcl_DeleteFileHandler(fd);
    addInt(interp, errno == EDOM);
    return TCL_OK;
}

static void connectOnLoopback(int ends[2]) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int server = socket(AF_INET, SOCK_STREAM, 0);
    ends[1] = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(server, (struct sockaddr*)&address, size) != 0 || listen(server, 1) != 0 ||
        getsockname(server, (struct sockaddr*)&address, &size) != 0 ||
        connect(ends[1], (struct sockaddr*)&address, size) != 0) {
        Tcl_Panic("no connection on the loopback address");
    }
    ends[0] = accept(server, NULL, NULL);
    close(server);
}

/* makePair pipe|socket
 * Returns the descriptors of the reading end and the writing end. */
COMMAND(makePair) {
    int ends[2];
    if (isWord(objv[1], "socket")) {
        connectOnLoopback(ends);
    } else if (pipe(ends) != 0) {
        return TCL_ERROR;
    }
    addInt(interp, ends[0]);
    addInt(interp, ends[1]);
    return TCL_OK;
}

/* descriptor open path
 * descriptor of channel
 * descriptor close|write|urgent|read|dup number
 * descriptor move number newNumber */
COMMAND(descriptor) {
    char byte = 'x';
    ClientData handle = NULL;
    if (isWord(objv[1], "open")) {
        addInt(interp, open(Tcl_GetString(objv[2]), O_RDWR | O_CREAT, 0600));
    } else if (isWord(objv[1], "of")) {
        Tcl_GetChannelHandle(Tcl_GetChannel(interp, Tcl_GetString(objv[2]), NULL), TCL_READABLE,
                             &handle);
        addInt(interp, (long)handle);
    } else if (isWord(objv[1], "close")) {
        close(intOf(objv[2]));
    } else if (isWord(objv[1], "write")) {
        addInt(interp, write(intOf(objv[2]), &byte, 1));
    } else if (isWord(objv[1], "urgent")) {
        addInt(interp, send(intOf(objv[2]), &byte, 1, MSG_OOB));
    } else if (isWord(objv[1], "read")) {
        addInt(interp, read(intOf(objv[2]), &byte, 1));
    } else if (isWord(objv[1], "dup")) {
        addInt(interp, dup(intOf(objv[2])));
    } else {
        dup2(intOf(objv[2]), intOf(objv[3]));
        close(intOf(objv[2]));
    }
    return TCL_OK;
}

/* inChild script
 * Forks, and runs the script in the child. Its result is the child's exit status, which is
 * returned. A child that is killed gives minus the signal. */
COMMAND(inChild) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(20);
        _exit(Tcl_EvalObjEx(interp, objv[1], 0) == TCL_OK ? intOf(Tcl_GetObjResult(interp)) : 99);
    }
    int status = 0;
    waitpid(child, &status, 0);
    addInt(interp, WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status));
    return TCL_OK;
}

static void createInNotifier(int fd, int mask, Tcl_FileProc* procedure UNUSED,
                             ClientData data UNUSED) {
    printf("create %d %d\n", fd, mask);
}

static void deleteInNotifier(int fd) {
    printf("delete %d\n", fd);
}

/* Calls the file handler functions while a notifier that prints its calls is in force. */
COMMAND(useOwnNotifier) {
    Tcl_NotifierProcs own = {.createFileHandlerProc = createInNotifier,
                             .deleteFileHandlerProc = deleteInNotifier};
    Tcl_NotifierProcs none = {0};
    Tcl_SetNotifier(&own);
    Tcl_CreateFileHandler(77, TCL_WRITABLE, noteReady, NULL);
    Tcl_DeleteFileHandler(77);
    Tcl_SetNotifier(&none);
    fflush(stdout);
    return TCL_OK;
}

EXTENSION({"watch", watch}, {"unwatch", unwatch}, {"makePair", makePair},
          {"descriptor", descriptor}, {"inChild", inChild}, {"useOwnNotifier", useOwnNotifier})
