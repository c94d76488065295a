/* Commands that test the internal slots that take a struct or a command's token. */

#include "support.h"

#include <tclInt.h>

#include <arpa/inet.h>

/* inFrame namespace isProcedure script */
COMMAND(inFrame) {
    GUARDED(Tcl_CallFrame, frame);
    Tcl_Namespace* scope = Tcl_FindNamespace(interp, Tcl_GetString(objv[1]), NULL, 0);
    Tcl_PushCallFrame(interp, frame, scope, intOf(objv[2]));
    const int code = Tcl_EvalEx(interp, Tcl_GetString(objv[3]), -1, 0);
    addText(interp, frame->nsPtr->fullName);
    Tcl_PopCallFrame(interp);
    return code;
}

static int echoStrings(ClientData tag UNUSED, Tcl_Interp* interp, int argc, const char* argv[]) {
    Tcl_AppendResult(interp, argv[argc - 1], NULL);
    return TCL_OK;
}

/* invokeThroughTokens procedure word */
COMMAND(invokeThroughTokens) {
    Tcl_Command strings = Tcl_CreateCommand(interp, "echo", echoStrings, NULL, NULL);
    Tcl_Command procedure = Tcl_GetCommandFromObj(interp, objv[1]);
    const char* argv[] = {Tcl_GetString(objv[1]), Tcl_GetString(objv[2]), NULL};
    Tcl_CmdInfo info;
    Tcl_GetCommandInfoFromToken(procedure, &info);
    Tcl_Obj* answers[3];
    TclInvokeStringCommand(strings, interp, 2, objv + 1);
    answers[0] = Tcl_DuplicateObj(Tcl_GetObjResult(interp));
    TclInvokeObjectCommand(procedure, interp, 2, argv);
    answers[1] = Tcl_NewStringObj(interp->resultDontUse, -1);
    tclIntStubsPtr->tclObjInterpProc(info.objClientData, interp, 2, objv + 1);
    answers[2] = Tcl_GetObjResult(interp);
    Tcl_SetObjResult(interp, Tcl_NewListObj(COUNT(answers), answers));
    return TCL_OK;
}

/* dates seconds */
COMMAND(dates) {
    const time_t time = wideOf(objv[1]);
    struct tm* (*const converters[])(const time_t*) = {TclpLocaltime, TclpGmtime,
                                                       tclIntPlatStubsPtr->tclpLocaltime_unix,
                                                       tclIntPlatStubsPtr->tclpGmtime_unix};
    for (int i = 0; i < 6; ++i) {
        char text[64];
        strftime(text, sizeof text, "%F %T",
                 i < 4 ? converters[i](&time) : TclpGetDate(&time, i % 2));
        addText(interp, text);
    }
    return TCL_OK;
}

/* countEntries folder */
COMMAND(countEntries) {
    TclDIR* folder = TclOSopendir(Tcl_GetString(objv[1]));
    int count = 0;
    while (TclpReaddir(folder) != NULL) {
        ++count;
    }
    TclOSclosedir(folder);
    addInt(interp, count);
    return TCL_OK;
}

COMMAND(sockets) {
    const int descriptor = socket(AF_INET, SOCK_STREAM, 0);
    int size = 1;
    socklen_t length = sizeof size;
    setsockopt(descriptor, SOL_SOCKET, SO_SNDBUF, &size, length);
    addInt(interp, tclIntStubsPtr->tclSockMinimumBuffersOld(descriptor, 50000));
    getsockopt(descriptor, SOL_SOCKET, SO_SNDBUF, &size, &length);
    close(descriptor);
    addInt(interp, size >= 50000);
    addInt(interp, TclpHasSockets(interp));
    addText(interp, tclIntPlatStubsPtr->tclpInetNtoa((struct in_addr){htonl(INADDR_LOOPBACK)}));
    return TCL_OK;
}

EXTENSION({"inFrame", inFrame}, {"invokeThroughTokens", invokeThroughTokens}, {"dates", dates},
          {"countEntries", countEntries}, {"sockets", sockets})
