// The course of a `package require` for a package that is not present.
//
// Tcl 9's own command runs first, with the caller's words. tclshim steps in at three points:
//
// - before it, if the version that Tcl would take from its table is old;
// - during its search, if an old version is offered. Tcl would load that at once, so all offers of
//   the package are "withheld" from its table. Tcl then finds none, and tclshim chooses among them;
// - after it, if it has found nothing, or only a version whose file is missing.
//
// If there is nothing old to load, Tcl's result stands.
#pragma once

#include "dialect/package_command.hpp"
#include "package/search.hpp"

namespace tclshim::package {

class Request;

/// The requests that are under way in one interpreter, and what they remember.
class Requests {
public:
    static void install(Tcl_Interp* interp);
    /// Null where install has not run.
    static Requests* of(Tcl_Interp* interp);

    /// Runs `package require`.
    int require(const host::Original& original, Tcl_Interp* interp, host::Words words);

    /// Runs `package ifneeded`, with or without a script.
    int ifneeded(const host::Original& original, Tcl_Interp* interp, host::Words words);

    /// Call this when Tcl's own search is about to read an index. It shows that the `package
    /// unknown` handler lets Tcl search, and where. The matching call follows the reading.
    void beginIndex();
    void endIndex() { --openIndexes_; }

    /// Call this when a script asks about the package Tcl. If a program has replaced `source`
    /// altogether, it is the only sign of the search.
    void noteVersionQuery();

    /// The name of the package that was required last, and is not yet present. It may be empty.
    std::string_view wantedName() const;

    SearchMemory& memory() { return memory_; }

private:
    friend class Request;

    /// Most requirements are for what is present already, and this keeps them as fast as in Tcl.
    std::optional<int> answerIfPresent(const host::Original& original, Tcl_Interp* interp,
                                       host::Words words) const;
    Request* innermostFor(std::string_view name) const;

    std::vector<Request*> underWay_; ///< The innermost is last.
    SearchMemory memory_;
    /// By name and version, the scripts that the program has registered itself, outside any search.
    std::map<std::pair<std::string, std::string>, std::string> registeredByProgram_;
    int openIndexes_ = 0;
    bool hasFoundOld_ = false; ///< tclshim's own search has supplied a package.
    host::Ref provide_{host::newString("provide")};
    host::Ref vsatisfies_{host::newString("vsatisfies")};
};

} // namespace tclshim::package
