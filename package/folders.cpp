#include "package/folders.hpp"

#include "dialect/paths.hpp"
#include "host/lists.hpp"

#include <algorithm>
#include <array>

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

namespace tclshim::package {
namespace {

std::string readAll(auto readSome) {
    std::string text;
    std::array<char, 16384> buffer;
    for (ssize_t count = 0; (count = readSome(buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), count);
    }
    return text;
}

std::vector<Entry> virtualEntriesOf(const Path& folder) {
    const host::Ref names(host::newList({}));
    tcl9::Tcl_FSMatchInDirectory(nullptr, names, host::Ref(host::newString(folder.name)), "*",
                                 nullptr);
    std::vector<Entry> entries;
    for (Tcl_Obj* name : host::elementsOf(names)) {
        const std::string tail(host::text(name).substr(host::text(name).rfind('/') + 1));
        entries.push_back({tail, {folder.name + '/' + tail, ""}, true});
    }
    return entries;
}

} // namespace

Path Path::of(std::string_view name) {
    return {std::string(name), dialect::nativeName(name)};
}

Path Path::operator+(std::string_view suffix) const {
    return {name + std::string(suffix), native.empty() ? "" : native + std::string(suffix)};
}

std::vector<Entry> entriesOf(const Path& folder) {
    if (folder.native.empty()) {
        return folder.name.empty() ? std::vector<Entry>() : virtualEntriesOf(folder);
    }
    std::vector<Entry> entries;
    if (DIR* stream = opendir(folder.native.c_str())) {
        while (const dirent* entry = readdir(stream)) {
            if (entry->d_name[0] != '.') {
                const std::string name = fromSystemEncoding(entry->d_name);
                entries.push_back({name,
                                   {folder.name + '/' + name, folder.native + '/' + entry->d_name},
                                   entry->d_type != DT_REG});
            }
        }
        closedir(stream);
    }
    return entries;
}

std::optional<std::string> readFile(const Path& file) {
    std::optional<std::string> text;
    if (!file.native.empty()) {
        if (const int descriptor = open(file.native.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
            descriptor >= 0) {
            text = readAll([&](char* to, std::size_t size) { return read(descriptor, to, size); });
            close(descriptor);
        }
    } else if (Tcl_Channel channel =
                   dialect::exists(file.name)
                       ? tcl9::Tcl_FSOpenFileChannel(nullptr, host::Ref(host::newString(file.name)),
                                                     "rb", 0)
                       : nullptr) {
        text = readAll([&](char* to, std::size_t size) {
            return tcl9::Tcl_Read(channel, to, static_cast<tcl9::Tcl_Size>(size));
        });
        tcl9::Tcl_CloseEx(nullptr, channel, 0);
    }
    return text;
}

std::string fromSystemEncoding(const char* text) {
    if (std::ranges::all_of(std::string_view(text), [](unsigned char c) { return c < 0x80; })) {
        return text;
    }
    tcl9::Tcl_DString buffer;
    std::string converted = tcl9::Tcl_ExternalToUtfDString(nullptr, text, -1, &buffer);
    tcl9::Tcl_DStringFree(&buffer);
    return converted;
}

} // namespace tclshim::package
