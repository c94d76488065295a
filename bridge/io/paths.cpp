// The functions that take a path, in which 8.6 reads a leading ~ as a home folder.
//
// A name such as "~notes", where there is no such user, stays the name of a file, as it is in
// Tcl 9. That is needed because Tcl 9's `glob` returns such names without the "./" that 8.6 put
// before them.

#include "bridge/adapters.hpp"
#include "bridge/io/files.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/text.hpp"

namespace tclshim::bridge {
namespace {

// The Tcl_ObjType "tclshim:homepath" is for a path that starts with ~. Its internal representation
// is a second Tcl_Obj, the expanded path. A caller expects its own Tcl_Obj to keep the normalised
// path and the native path alive. It does so by owning the expanded path, which owns those two.

Tcl_Obj*& expansionOf(Tcl_Obj* path) {
    return reinterpret_cast<Tcl_Obj*&>(path->internalRep.otherValuePtr);
}

constexpr host::ObjType homePathType{{"tclshim:homepath",
                                      [](Tcl_Obj* path) { host::discard(expansionOf(path)); },
                                      [](Tcl_Obj*, Tcl_Obj*) {}, nullptr, nullptr}};

host::Ref pathOf(const char* name) {
    return host::Ref(Tcl_NewStringObj(name, -1));
}

} // namespace

Tcl_Obj* expanded(Tcl_Obj* path) {
    if (path == nullptr) {
        return path;
    }
    if (const std::string_view text = host::text(path);
        !text.starts_with('~') && withSingleRoot(text).size() == text.size()) {
        return path;
    }
    const host::Ref expansion = pathNamed(nullptr, path->bytes);
    if (expansion == nullptr) {
        return path;
    }
    if (path->typePtr != &homePathType || host::text(expansionOf(path)) != host::text(expansion)) {
        host::dropInternalRep(path);
        host::retain(expansionOf(path) = expansion);
        path->typePtr = &homePathType;
    }
    return expansionOf(path);
}

// Defines an adapter that passes its arguments on to Tcl 9's function, with the paths expanded.
#define TCLSHIM_ON_PATH(Result, name, parameters, arguments)                                       \
    Result name parameters {                                                                       \
        return tcl9::name arguments;                                                               \
    }

// clang-format off
TCLSHIM_ON_PATH(int, Tcl_FSAccess, (Tcl_Obj* path, int mode), (expanded(path), mode))
TCLSHIM_ON_PATH(int, Tcl_FSChdir, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, Tcl_FSCopyDirectory, (Tcl_Obj* from, Tcl_Obj* to, Tcl_Obj** failed),
                (expanded(from), expanded(to), failed))
TCLSHIM_ON_PATH(int, Tcl_FSCopyFile, (Tcl_Obj* from, Tcl_Obj* to), (expanded(from), expanded(to)))
TCLSHIM_ON_PATH(int, Tcl_FSCreateDirectory, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, Tcl_FSDeleteFile, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, Tcl_FSEqualPaths, (Tcl_Obj* one, Tcl_Obj* other),
                (expanded(one), expanded(other)))
TCLSHIM_ON_PATH(const char* const*, Tcl_FSFileAttrStrings, (Tcl_Obj* path, Tcl_Obj** list),
                (expanded(path), list))
TCLSHIM_ON_PATH(Tcl_Obj*, Tcl_FSFileSystemInfo, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(const Tcl_Filesystem*, Tcl_FSGetFileSystemForPath, (Tcl_Obj* path),
                (expanded(path)))
TCLSHIM_ON_PATH(void*, Tcl_FSGetInternalRep, (Tcl_Obj* path, const Tcl_Filesystem* system),
                (expanded(path), system))
TCLSHIM_ON_PATH(const void*, Tcl_FSGetNativePath, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(Tcl_Obj*, Tcl_FSGetNormalizedPath, (Tcl_Interp* interp, Tcl_Obj* path),
                (interp, expanded(path)))
TCLSHIM_ON_PATH(Tcl_PathType, Tcl_FSGetPathType, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(Tcl_Obj*, Tcl_FSGetTranslatedPath, (Tcl_Interp* interp, Tcl_Obj* path),
                (interp, expanded(path)))
TCLSHIM_ON_PATH(const char*, Tcl_FSGetTranslatedStringPath, (Tcl_Interp* interp, Tcl_Obj* path),
                (interp, expanded(path)))
TCLSHIM_ON_PATH(Tcl_Obj*, Tcl_FSLink, (Tcl_Obj* path, Tcl_Obj* target, int kind),
                (expanded(path), expanded(target), kind))
TCLSHIM_ON_PATH(int, Tcl_FSLstat, (Tcl_Obj* path, Tcl_StatBuf* status), (expanded(path), status))
TCLSHIM_ON_PATH(Tcl_Obj*, Tcl_FSPathSeparator, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, Tcl_FSRemoveDirectory, (Tcl_Obj* path, int recurses, Tcl_Obj** failed),
                (expanded(path), recurses, failed))
TCLSHIM_ON_PATH(int, Tcl_FSRenameFile, (Tcl_Obj* from, Tcl_Obj* to), (expanded(from), expanded(to)))
TCLSHIM_ON_PATH(int, Tcl_FSStat, (Tcl_Obj* path, Tcl_StatBuf* status), (expanded(path), status))
TCLSHIM_ON_PATH(int, Tcl_FSUtime, (Tcl_Obj* path, utimbuf* times), (expanded(path), times))
TCLSHIM_ON_PATH(int, TclpObjAccess, (Tcl_Obj* path, int mode), (expanded(path), mode))
TCLSHIM_ON_PATH(int, TclpObjCopyDirectory, (Tcl_Obj* from, Tcl_Obj* to, Tcl_Obj** failed),
                (expanded(from), expanded(to), failed))
TCLSHIM_ON_PATH(int, TclpObjCopyFile, (Tcl_Obj* from, Tcl_Obj* to), (expanded(from), expanded(to)))
TCLSHIM_ON_PATH(int, TclpObjCreateDirectory, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, TclpObjDeleteFile, (Tcl_Obj* path), (expanded(path)))
TCLSHIM_ON_PATH(int, TclpObjRemoveDirectory, (Tcl_Obj* path, int recurses, Tcl_Obj** failed),
                (expanded(path), recurses, failed))
TCLSHIM_ON_PATH(int, TclpObjRenameFile, (Tcl_Obj* from, Tcl_Obj* to),
                (expanded(from), expanded(to)))
TCLSHIM_ON_PATH(int, TclpObjStat, (Tcl_Obj* path, Tcl_StatBuf* status), (expanded(path), status))
// clang-format on

int Tcl_FSFileAttrsGet(Tcl_Interp* interp, int index, Tcl_Obj* path, Tcl_Obj** value) {
    return reworded(interp, tcl9::Tcl_FSFileAttrsGet(interp, index, expanded(path), value));
}

int Tcl_FSFileAttrsSet(Tcl_Interp* interp, int index, Tcl_Obj* path, Tcl_Obj* value) {
    return reworded(interp, tcl9::Tcl_FSFileAttrsSet(interp, index, expanded(path), value));
}

int Tcl_FSMatchInDirectory(Tcl_Interp* interp, Tcl_Obj* list, Tcl_Obj* folder, const char* pattern,
                           Tcl_GlobTypeData* types) {
    return reworded(interp, tcl9::Tcl_FSMatchInDirectory(interp, list, expanded(folder),
                                                         Joined(pattern), types));
}

int Tcl_Access(const char* name, int mode) {
    return Tcl_FSAccess(pathOf(name), mode);
}

int Tcl_Chdir(const char* name) {
    return Tcl_FSChdir(pathOf(name));
}

Tcl_PathType Tcl_GetPathType(const char* name) {
    return Tcl_FSGetPathType(pathOf(name));
}

int Tcl_Stat(const char* name, struct stat* status) {
    return Tcl_FSStat(pathOf(name), status);
}

} // namespace tclshim::bridge
