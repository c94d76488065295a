// Which Tcl a binary is built for, going by the libraries that the dynamic linker gives it.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/library_search.hpp"

#include <functional>
#include <optional>

namespace tclshim::loader {

/// `assumed` is the ABI of code that uses Tcl and does not show which. Nothing is returned for a
/// file that the analysis cannot read, and that the host may well load. Throws Unreadable if the
/// host could not, or if it would bring Tcl 8's library into Tcl 9.
std::optional<analysis::Abi> identify(const std::filesystem::path& file, analysis::Abi assumed);

/// For a binary that shows itself to be for Tcl 9: the path of a library that it would share with
/// old code, and whose imports therefore lead to tclshim's tables.
std::optional<std::string> findAdaptedHelper(const std::filesystem::path& file);

/// Calls `read` once, with the files of a binary and of the libraries that it would get in this
/// process. `read` has the limits of an Inspection, and must not keep them. Throws Unreadable.
void withLibrariesOf(const std::filesystem::path& file,
                     const std::function<void(std::span<const analysis::Library>)>& read);

} // namespace tclshim::loader
