#include "loader/linking/search_path.hpp"

#include <cctype>
#include <climits>
#include <filesystem>

#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <link.h>

namespace tclshim::loader {
namespace {

/// Like dlopen, it takes code that is in no library for the program's.
link_map* libraryAt(const void* address) {
    Dl_info ignored;
    link_map* library = nullptr;
    if (dladdr1(address, &ignored, reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP) == 0) {
        return static_cast<link_map*>(dlopen(nullptr, RTLD_LAZY));
    }
    return library;
}

std::string originOf(link_map* library) {
    if (*library->l_name == '\0') {
        std::error_code ignored;
        return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
    }
    std::string origin(2UL * PATH_MAX, '\0');
    dlinfo(library, RTLD_DI_ORIGIN, origin.data());
    origin.resize(origin.find('\0'));
    return origin;
}

/// $LIB and $PLATFORM are the same for all libraries, and are left to the dynamic linker.
std::string withOrigin(std::string path, link_map* library) {
    for (const std::string_view token : {"${ORIGIN}", "$ORIGIN"}) {
        for (std::size_t at = 0; (at = path.find(token, at)) != std::string::npos;) {
            const auto next = static_cast<unsigned char>(path[at + token.size()]);
            const bool goesOn = token.back() != '}' && (next == '_' || std::isalnum(next) != 0);
            const std::string value = goesOn ? std::string(token) : originOf(library);
            path.replace(at, token.size(), value);
            at += value.size();
        }
    }
    return path;
}

/// The folders that the dynamic linker searches for a library, in its order.
std::vector<std::string> foldersOf(link_map* library) {
    Dl_serinfo sizes{};
    if (dlinfo(library, RTLD_DI_SERINFOSIZE, &sizes) != 0) {
        return {};
    }
    std::vector<Dl_serinfo> room(sizes.dls_size / sizeof sizes + 1, sizes);
    dlinfo(library, RTLD_DI_SERINFO, room.data());
    std::vector<std::string> folders;
    const Dl_serpath* paths = room[0].dls_serpath;
    for (unsigned i = 0; i < sizes.dls_cnt; ++i) {
        folders.emplace_back(paths[i].dls_name);
    }
    return folders;
}

bool hasRunpath(const link_map* library) {
    const Elf64_Dyn* entry = library->l_ld;
    while (entry != nullptr && entry->d_tag != DT_NULL && entry->d_tag != DT_RUNPATH) {
        ++entry;
    }
    return entry != nullptr && entry->d_tag == DT_RUNPATH;
}

} // namespace

std::vector<TinyLibrary::Name> needAsCaller(const std::string& name, const void* caller) {
    link_map* library = libraryAt(caller);
    if (name.find('/') != std::string::npos) {
        return {{DT_NEEDED, withOrigin(name, library)}};
    }
    // The list ends with folders that any library has, such as the C library. Those are left out,
    // because the dynamic linker reads ld.so.cache before it tries the last of them.
    std::vector<std::string> folders = foldersOf(library);
    std::vector<std::string> usual = foldersOf(libraryAt(gnu_get_libc_version()));
    while (!folders.empty() && !usual.empty() && folders.back() == usual.back()) {
        folders.pop_back();
        usual.pop_back();
    }
    std::string list;
    for (const std::string& folder : folders) {
        list += (list.empty() ? "" : ":") + folder;
    }
    return {{DT_NEEDED, name}, {hasRunpath(library) ? DT_RUNPATH : DT_RPATH, list}};
}

} // namespace tclshim::loader
