// tclshim's own search for a package. It finds the offers that Tcl 9's search misses: those that an
// index makes only to Tcl 8.6, and those in places where only 8.6 looks. It registers nothing.
#pragma once

#include "package/offer.hpp"
#include "package/survey.hpp"

#include <map>
#include <memory>
#include <set>

namespace tclshim::package {

/// A folder of auto_path or of the module path.
struct Place {
    std::string path;
    bool isForModules = false;
    bool isOnlyFor86 = false;
};

/// What one interpreter's searches remember, by the name of a folder or an index.
struct SearchMemory {
    std::map<std::string, std::shared_ptr<const std::vector<IndexSummary>>> summaries;
    std::map<std::string, std::vector<Place>> additions; ///< The places that an index adds.
    std::set<std::string> readByProgram; ///< Indexes that the interpreter itself has run as 8.6.
    std::set<std::string> beingRead;     ///< One may require a package, and start another search.
    std::set<std::string> forgotten; ///< The names given to `package forget` since the last search.
};

/// Where a search may look.
struct Reach {
    host::Ref folders{};              ///< A list, like auto_path.
    bool hasModulesAndQuirks = false; ///< Also the module paths, and the folders of quirks.
    /// List the folders afresh, and run an index just to learn which places it adds.
    bool isThorough = false;
};

struct Findings {
    Offers for86;        ///< From indexes, in the order in which 8.6 would register them.
    Offers modulesFor86; ///< In the same order.
    Offers for9;
    Offers onlyFor9; ///< Those of for9 that their index surely does not make to 8.6.
    /// A scratch interpreter could not run, as Tcl 9, an index that mentions the package.
    bool mayLackSomeFor9 = false;
};

/// `known` is an offer that Tcl has registered already, if there is one.
Findings search(const Wanted& wanted, const Reach& reach, const std::optional<Offer>& known,
                SearchMemory& memory);

/// Has the program's interpreter run the index of an offer that was found in a scratch interpreter,
/// since its script may need what the index defines. Gives the offer as the index then makes it.
std::optional<Offer> confirm(const Wanted& wanted, Offer offer, SearchMemory& memory);

} // namespace tclshim::package
