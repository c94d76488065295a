// The functions that take file names as C strings, or return names in a Tcl_DString.
//
// An old Tcl_Filesystem needs no adapter, and so Tcl 9 gets the extension's own pointer. The only
// field that grew, structureLength, is one that Tcl 9 never reads.

#include "bridge/io/files.hpp"

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"

namespace tclshim::bridge {
namespace {

/// Copies a host function's answer to the caller's Tcl_DString, if the function succeeded. On
/// failure `target` is left uninitialised, as those functions leave it.
char* filled(const char* succeeded, const HostDString& string, Tcl_DString* target) {
    return succeeded != nullptr ? string.replace(target) : nullptr;
}

} // namespace

std::string_view withSingleRoot(std::string_view path) {
    if (!path.starts_with("//") || path.starts_with("//zipfs:")) {
        return path;
    }
    return path.substr(std::min(path.find_first_not_of('/'), path.size()) - 1);
}

host::Ref pathNamed(Tcl_Interp* interp, const char* name) {
    HostDString expanded;
    if (tcl9::Tcl_FSTildeExpand(interp, Joined(withSingleRoot(orEmpty(name))), expanded) !=
        TCL_OK) {
        return {};
    }
    return host::Ref(host::newString(expanded.view()));
}

char* Tcl_TranslateFileName(Tcl_Interp* interp, const char* name, Tcl_DString* buffer) {
    const host::Ref path = pathNamed(interp, name);
    if (path == nullptr) {
        return nullptr;
    }
    HostDString native;
    return filled(tcl9::Tcl_TranslateFileName(interp, host::text(path).data(), native), native,
                  buffer);
}

char* Tcl_GetCwd(Tcl_Interp* interp, Tcl_DString* buffer) {
    HostDString folder;
    return filled(tcl9::Tcl_GetCwd(interp, folder), folder, buffer);
}

const char* TclpGetCwd(Tcl_Interp* interp, Tcl_DString* buffer) {
    HostDString folder;
    return filled(tcl9::TclpGetCwd(interp, folder), folder, buffer);
}

const char* TclpGetUserHome(const char* user, Tcl_DString* buffer) {
    HostDString folder;
    return filled(tcl9::TclpGetUserHome(Joined(user), folder), folder, buffer);
}

const char* TclGetEnv(const char* name, Tcl_DString* buffer) {
    HostDString value;
    return filled(tcl9::TclGetEnv(Joined(name), value), value, buffer);
}

int TclGetOpenMode(Tcl_Interp* interp, const char* mode, int* seeksToEnd) {
    int flags = 0;
    const int openFlags = tcl9::TclGetOpenMode(interp, mode, &flags);
    *seeksToEnd = flags & 1; // Tcl 9 adds a bit for binary mode.
    return openFlags;
}

} // namespace tclshim::bridge
