// Finding an encoding by the name that it has in 8.6, and the folder that encodings are loaded
// from.

#include "bridge/encodings/lookup.hpp"

#include "bridge/adapters.hpp"
#include "bridge/encodings/defined.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {
namespace {

/// Whether `name` is that of the only encoding that 8.6 has and Tcl 9 lacks.
bool isDropped(const char* name) {
    return name != nullptr && std::string_view(name) == "identity";
}

} // namespace

HeldEncoding::HeldEncoding(const char* name)
    : encoding_(isDropped(name) ? Tcl_GetEncoding(nullptr, name) : nullptr) {}

HeldEncoding::~HeldEncoding() {
    if (encoding_ != nullptr) {
        host::Tcl_FreeEncoding(encoding_);
    }
}

Tcl_Encoding Tcl_GetEncoding(Tcl_Interp* interp, const char* name) {
    if (!isDropped(name)) {
        return tcl9::Tcl_GetEncoding(interp, name);
    }
    Tcl_Encoding encoding = tcl9::Tcl_GetEncoding(nullptr, name);
    return encoding != nullptr ? encoding : createIdentity();
}

int Tcl_GetEncodingFromObj(Tcl_Interp* interp, Tcl_Obj* value, Tcl_Encoding* encoding) {
    const char* name = host::text(value).data();
    if (!isDropped(name)) {
        return tcl9::Tcl_GetEncodingFromObj(interp, value, encoding);
    }
    // The encoding is not cached in the Tcl_Obj, so that scripts can see "identity" only for as
    // long as an extension holds a reference to it.
    *encoding = Tcl_GetEncoding(interp, name);
    return TCL_OK;
}

void Tcl_GetEncodingNames(Tcl_Interp* interp) {
    const HeldEncoding identity("identity");
    tcl9::Tcl_GetEncodingNames(interp);
}

int Tcl_SetSystemEncoding(Tcl_Interp* interp, const char* name) {
    const HeldEncoding held(name);
    const int code = tcl9::Tcl_SetSystemEncoding(interp, name);
    if (code == TCL_OK) {
        hasSetSystemEncoding->store(true);
    }
    return code;
}

void Tcl_RegisterConfig(Tcl_Interp* interp, const char* package, const Tcl_Config* values,
                        const char* encoding) {
    // The encoding is looked up at each query, when nothing holds "identity". Such values are
    // UTF-8.
    tcl9::Tcl_RegisterConfig(interp, Joined(package), values,
                             isDropped(encoding) ? "utf-8" : encoding);
}

const char* Tcl_GetEncodingNameFromEnvironment(Tcl_DString* name) {
    HostDString found;
    tcl9::Tcl_GetEncodingNameFromEnvironment(found);
    return found.replace(name);
}

const char* Tcl_GetDefaultEncodingDir() {
    Tcl_Obj* first = nullptr;
    tcl9::Tcl_ListObjIndex(nullptr, host::Tcl_GetEncodingSearchPath(), 0, &first);
    return first != nullptr ? host::text(first).data() : nullptr;
}

void Tcl_SetDefaultEncodingDir(const char* folder) {
    const host::Ref path(host::Tcl_DuplicateObj(host::Tcl_GetEncodingSearchPath()));
    Tcl_Obj* first = host::newString(Joined(folder).view());
    tcl9::Tcl_ListObjReplace(nullptr, path, 0, 0, 1, &first);
    host::Tcl_SetEncodingSearchPath(path);
}

} // namespace tclshim::bridge
