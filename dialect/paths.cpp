#include "dialect/paths.hpp"

#include "host/host.hpp"

#include <cerrno>
#include <memory>

#include <sys/stat.h>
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

std::string contentsOf(std::string_view path) {
    const int error = errno;
    std::string contents;
    const host::Ref name(host::newString(path));
    // Reading a pipe or a terminal would take its contents from the script.
    const std::unique_ptr<Tcl_StatBuf, void (*)(void*)> status(tcl9::Tcl_AllocStatBuf(),
                                                               host::release);
    const bool isFile = tcl9::Tcl_FSStat(name, status.get()) == 0 &&
                        S_ISREG(tcl9::Tcl_GetModeFromStat(status.get()));
    if (Tcl_Channel file = isFile ? tcl9::Tcl_FSOpenFileChannel(nullptr, name, "rb", 0) : nullptr) {
        const host::Ref bytes(host::Tcl_NewObj());
        tcl9::Tcl_ReadChars(file, bytes, -1, 0);
        const std::span<unsigned char> read = host::bytesOf(bytes);
        contents.assign(read.begin(), read.end());
        tcl9::Tcl_CloseEx(nullptr, file, 0);
    }
    errno = error;
    return contents;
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
