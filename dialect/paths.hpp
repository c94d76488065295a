// File names as Tcl spells them, in any of its file systems.
#pragma once

#include <string>
#include <string_view>

namespace tclshim::dialect {

constexpr std::string_view indexName = "/pkgIndex.tcl";

/// The name that `info frame` gives for code from this file.
std::string normalFile(std::string_view file);

/// What the normal names of a folder's files start with.
std::string normalFolder(std::string_view folder);

/// Empty at the top.
std::string parentOf(std::string_view path);

/// Nothing is below an empty name.
bool isBelow(std::string_view path, std::string_view folder);

bool exists(std::string_view path);
bool hasIndex(std::string_view folder);

/// The name for the C library, or empty if the path is in a virtual file system.
std::string nativeName(std::string_view path);

} // namespace tclshim::dialect
