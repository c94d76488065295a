#include "dialect/paths.hpp"

#include "host/host.hpp"

#include <unistd.h>

namespace tclshim::dialect {

std::string normalFile(std::string_view file) {
    const host::Ref path(host::newString(file));
    Tcl_Obj* normal = tcl9::Tcl_FSGetNormalizedPath(nullptr, path);
    return std::string(normal != nullptr ? host::text(normal) : file);
}

std::string normalFolder(std::string_view folder) {
    // Tcl resolves a link everywhere but at the end of a path.
    return folder.empty() ? "" : parentOf(normalFile(std::string(folder).append(indexName)));
}

std::string parentOf(std::string_view path) {
    const std::size_t slash = path.rfind('/');
    return std::string(path.substr(0, slash == std::string_view::npos ? 0 : slash));
}

bool isBelow(std::string_view path, std::string_view folder) {
    return !folder.empty() && path.starts_with(folder) &&
           path.substr(folder.size()).starts_with('/');
}

bool exists(std::string_view path) {
    return tcl9::Tcl_FSAccess(host::Ref(host::newString(path)), F_OK) == 0;
}

bool hasIndex(std::string_view folder) {
    return exists(std::string(folder).append(indexName));
}

std::string nativeName(std::string_view path) {
    const host::Ref value(host::newString(path));
    const void* name = tcl9::Tcl_FSGetNativePath(value);
    return name != nullptr ? static_cast<const char*>(name) : "";
}

} // namespace tclshim::dialect
