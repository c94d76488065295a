/* Commands that test paths, and an old Tcl_Filesystem that has one file, /shelf/book. */

#include "support.h"

#include <errno.h>
#include <sys/stat.h>

static int claimPath(Tcl_Obj* path, ClientData* data) {
    *data = "claimed";
    return strncmp(Tcl_GetString(Tcl_FSGetNormalizedPath(NULL, path)), "/shelf", 6) == 0 ? TCL_OK
                                                                                         : -1;
}

static int statPath(Tcl_Obj* path, Tcl_StatBuf* status) {
    const int isBook = isWord(path, "/shelf/book");
    *status = (Tcl_StatBuf){.st_mode = isBook ? S_IFREG : S_IFDIR, .st_size = 5000000000};
    errno = ENOENT;
    return isBook || isWord(path, "/shelf") ? 0 : -1;
}

static int accessPath(Tcl_Obj* path, int mode UNUSED) {
    Tcl_StatBuf status;
    return statPath(path, &status);
}

static Tcl_Channel openPath(Tcl_Interp* interp, Tcl_Obj* path UNUSED, int mode UNUSED,
                            int permissions UNUSED) {
    return Tcl_OpenFileChannel(interp, Tcl_GetVar(interp, "::book", 0), "r", 0);
}

static int match(Tcl_Interp* interp, Tcl_Obj* list, Tcl_Obj* folder UNUSED, const char* pattern,
                 Tcl_GlobTypeData* types) {
    if ((types != NULL && (types->type & TCL_GLOB_TYPE_MOUNT) != 0) || pattern == NULL ||
        !Tcl_StringMatch("book", pattern)) {
        return TCL_OK;
    }
    return Tcl_ListObjAppendElement(interp, list, Tcl_NewStringObj("/shelf/book", -1));
}

static const char* const* attributeNames(Tcl_Obj* path UNUSED, Tcl_Obj** list UNUSED) {
    static const char* const names[] = {"-title", "-author", NULL};
    return names;
}

static int getAttribute(Tcl_Interp* interp UNUSED, int index, Tcl_Obj* path UNUSED,
                        Tcl_Obj** value) {
    *value = Tcl_NewIntObj(index);
    return TCL_OK;
}

/* withShelf script
 * Runs the script with the file system registered. Returns the script's result, whether Tcl gives
 * back this very Tcl_Filesystem for the file, and the client data that Tcl holds for both. */
COMMAND(withShelf) {
    /* Never freed, because paths that Tcl has seen go on pointing to it. */
    Tcl_Filesystem* shelf = (void*)(guardPages("shelf", sizeof *shelf).before + canarySize);
    memset((void*)&shelf->version, 0, (char*)(shelf + 1) - (char*)&shelf->version);
    shelf->typeName = "shelf";
    shelf->structureLength = sizeof *shelf; /* The padding after it stays junk. */
    shelf->version = TCL_FILESYSTEM_VERSION_1;
    shelf->pathInFilesystemProc = claimPath;
    shelf->statProc = statPath;
    shelf->accessProc = accessPath;
    shelf->openFileChannelProc = openPath;
    shelf->matchInDirectoryProc = match;
    shelf->fileAttrStringsProc = attributeNames;
    shelf->fileAttrsGetProc = getAttribute;
    Tcl_FSRegister("registered", shelf);

    const int code = Tcl_EvalObjEx(interp, objv[1], 0);
    Tcl_Obj* path = Tcl_NewStringObj("/shelf/book", -1);
    Tcl_IncrRefCount(path);
    addInt(interp, Tcl_FSGetFileSystemForPath(path) == shelf);
    addText(interp, Tcl_FSGetInternalRep(path, shelf));
    addText(interp, Tcl_FSData(shelf));
    Tcl_DecrRefCount(path);
    addInt(interp, Tcl_FSUnregister(shelf));
    return code;
}

/* nativePath path
 * Fetches the native and the normalised path, and reads them only after further calls. The path's
 * Tcl_Obj must keep both alive. */
COMMAND(nativePath) {
    const char* native = Tcl_FSGetNativePath(objv[1]);
    Tcl_Obj* normalized = Tcl_FSGetNormalizedPath(interp, objv[1]);
    Tcl_FSAccess(objv[1], F_OK);
    addText(interp, native);
    addValue(interp, normalized);
    addText(interp, Tcl_FSGetInternalRep(objv[1], Tcl_FSGetFileSystemForPath(objv[1])));
    return TCL_OK;
}

EXTENSION({"withShelf", withShelf}, {"nativePath", nativePath})
