#include "loader/locate.hpp"

#include "host/host.hpp"
#include "loader/linking/search_path.hpp"
#include "loader/linking/staged_open.hpp"

#include <cstdio>
#include <system_error>

#include <unistd.h>

namespace tclshim::loader {
namespace {

/// This uses stdio, because std::ofstream would add 400 KB to the library.
bool writeFile(const std::filesystem::path& path, std::string_view contents) {
    std::FILE* file = std::fopen(path.c_str(), "wbe");
    if (file == nullptr) {
        return false;
    }
    const bool isWhole = std::fwrite(contents.data(), 1, contents.size(), file) == contents.size();
    return std::fclose(file) == 0 && isWhole;
}

} // namespace

std::filesystem::path findAsCaller(const std::string& name, const void* caller) {
    if (name.find('/') != std::string::npos && name.find('$') == std::string::npos) {
        return access(name.c_str(), F_OK) == 0 ? name : "";
    }
    std::filesystem::path found;
    try {
        tryMapping(needAsCaller(name, caller), [&found](const Mapping& mapping) {
            // A library in the current folder has a path without a slash if the search path has an
            // empty element.
            const std::filesystem::path path = mapping.entries.front().image.path();
            found = path.has_parent_path() || path.empty() ? path : "." / path;
        });
    } catch (const std::system_error&) {
        return {}; // No carrier can be made, and a Tcl 9 binary must load all the same.
    }
    return found;
}

LibraryFile::LibraryFile(Tcl_Obj* name) {
    if (common::Tcl_FSAccess(name, F_OK) != 0) {
        // A bare name is for the dynamic linker to find.
        const std::string_view text = host::text(name);
        if (!text.empty() && text.find('/') == std::string_view::npos) {
            path_ = findAsCaller(std::string(text), host::state.table);
        }
    } else if (const void* native = common::Tcl_FSGetNativePath(name);
               native != nullptr && access(static_cast<const char*>(native), F_OK) == 0) {
        path_ = std::filesystem::absolute(static_cast<const char*>(native));
    } else {
        copyOut(name);
    }
}

LibraryFile::~LibraryFile() {
    if (std::error_code ignored; isCopy_) {
        std::filesystem::remove_all(path_.parent_path(), ignored);
    }
}

void LibraryFile::copyOut(Tcl_Obj* name) {
    Tcl_Channel source = common::Tcl_FSOpenFileChannel(nullptr, name, "rb", 0);
    if (source == nullptr) {
        return;
    }
    std::string contents;
    char block[1 << 16];
    std::ptrdiff_t count = 0;
    do {
        count = host::isTcl9() ? tcl9::Tcl_Read(source, block, sizeof block)
                               : tcl86::Tcl_Read(source, block, sizeof block);
        contents.append(block, std::max<std::ptrdiff_t>(count, 0));
    } while (count > 0);
    const int readError = host::Tcl_GetErrno();
    host::Tcl_CloseEx(nullptr, source, 0);
    if (count < 0) {
        throw std::system_error(readError, std::generic_category(), "cannot read it");
    }

    // A folder of its own lets the copy keep its name, from which the prefix is guessed.
    std::error_code isUnusable;
    const std::filesystem::path temporary = std::filesystem::temp_directory_path(isUnusable);
    std::string folder = (isUnusable ? P_tmpdir : temporary) / "tclshim-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(), "cannot create " + folder);
    }
    path_ = folder / std::filesystem::path(host::text(name)).filename();
    if (!writeFile(path_, contents)) {
        const int writeError = errno;
        std::filesystem::remove_all(folder);
        throw std::system_error(writeError, std::generic_category(), "cannot copy it to " + folder);
    }
    isCopy_ = true;
}

} // namespace tclshim::loader
