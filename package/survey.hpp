// What indexes (pkgIndex.tcl files) say, found without running them. An index "offers" a package by
// calling `package ifneeded`.
#pragma once

#include "package/folders.hpp"

namespace tclshim::package {

struct IndexSummary {
    /// Whether the index could offer the package.
    bool mayOffer(std::string_view package) const;
    /// Whether the index is plainly about the package: it or its folder has the name in it.
    bool mentions(std::string_view package) const;

    Path folder;
    std::vector<std::string> packages{};
    bool mayOfferOthers = false; ///< It computes package names, or reads the indexes below it.
    bool extendsSearch = false;  ///< It uses auto_path, the module path or other files.
    bool asksVersion = false;    ///< It asks for Tcl's version.
    std::string text{};          ///< Kept only with mayOfferOthers.
};

/// The index of this folder, if it has one.
std::optional<IndexSummary> summariseIndex(const Path& folder);

/// The indexes that Tcl reads for one folder of auto_path, in Tcl's order: the folder's own is
/// last.
std::vector<IndexSummary> summariseIndexes(const Path& folder);

} // namespace tclshim::package
