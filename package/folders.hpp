// Reading folders and files in any of Tcl's file systems, without an interpreter.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tclshim::package {

/// A file or folder. A search reads every installed index, and Tcl takes several times as long as
/// the C library to resolve each name. So a path keeps its native name, and hands it down.
struct Path {
    /// From a name as a script writes it.
    static Path of(std::string_view name);

    /// The path of an entry whose name is ASCII, with a slash before it.
    Path operator+(std::string_view suffix) const;

    std::string name;
    std::string native; ///< For the C library. It is empty in a virtual file system.
};

struct Entry {
    std::string name;
    Path path;
    bool mayBeFolder;
};

/// The entries that `glob *` finds in a folder, in the same order.
std::vector<Entry> entriesOf(const Path& folder);

/// The bytes of a file, or nothing if it cannot be read.
std::optional<std::string> readFile(const Path& file);

std::string fromSystemEncoding(const char* text);

} // namespace tclshim::package
