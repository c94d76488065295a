// File names as Tcl scripts write them, in any of Tcl's file systems.
#pragma once

#include <string>
#include <string_view>

namespace tclshim::dialect {

constexpr std::string_view indexName = "/pkgIndex.tcl";

/// The normalised name of a file, which is what `info frame` gives for code from it.
std::string normalFile(std::string_view file);

/// The normalised name of a folder, with which the normalised names of its files start.
std::string normalFolder(std::string_view folder);

/// The path without its last component. It is empty at the top of the tree.
std::string parentOf(std::string_view path);

/// Whether the path is inside the folder, at any depth. It is false if the folder's name is empty.
bool isBelow(std::string_view path, std::string_view folder);

/// The bytes of a file. They are empty if it cannot be read. errno stays as it is.
std::string contentsOf(std::string_view path);

bool exists(std::string_view path);
bool hasIndex(std::string_view folder);

/// The name for the C library, or empty if the path is in a virtual file system.
std::string nativeName(std::string_view path);

} // namespace tclshim::dialect
