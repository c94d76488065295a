// What indexes (pkgIndex.tcl files) and ifneeded scripts say, found without running them. An index
// "offers" a package by calling `package ifneeded`. A "native" folder is one of the operating
// system's, with its name in the system's encoding.
#pragma once

#include "analysis/analysis.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace tclshim::package {

struct IndexSummary {
    std::string subfolder; ///< In the system's encoding. Empty for the folder's own index.
    std::vector<std::string> packages;
    bool mayOfferOthers = false; ///< It computes package names, or reads the indexes below it.
    bool extendsSearch = false;  ///< It uses auto_path, the module path or other files.
};

/// The indexes that Tcl reads for one native folder of auto_path, the folder's own first.
std::vector<IndexSummary> summariseIndexes(const std::string& folder);

/// Whether a native folder of auto_path may offer a package, other than by the index in `home`.
bool mayOfferElsewhere(const std::string& folder, std::string_view package,
                       const std::string& home);

/// Whether a native folder of the module path has any version of a package.
bool hasModule(const std::string& folder, std::string_view package);

struct Contents {
    /// The ABI of the binary that the script names, or else of the binaries in its home.
    analysis::Abi abi = analysis::Abi::none;
    std::string home; ///< The folder of its index, if it names a file there.
    bool namesMissingFile = false;
};

/// What an ifneeded script would load.
Contents inspectScript(std::string_view script);

} // namespace tclshim::package
