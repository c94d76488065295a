// An "offer" is one version of a package that could be loaded: what `package ifneeded` registers.
#pragma once

#include "host/host.hpp"

#include <optional>
#include <string>
#include <vector>

namespace tclshim::package {

struct Offer {
    enum class Kind {
        plain,  ///< Scripts that do not show which Tcl they are for. They are Tcl 9's.
        native, ///< It has a binary for Tcl 9, is a module of Tcl 9, or is offered to no other Tcl.
        old,
    };

    bool isOld() const { return kind == Kind::old; }
    bool isUsableByTcl9() const { return !isOld() && !isBroken; }
    bool operator==(const Offer& other) const {
        return version == other.version && script == other.script;
    }

    std::string version;
    std::string script;
    std::string home{}; ///< The folder of its index, if the script names a file there.
    Kind kind = Kind::plain;
    bool isSurelyOld = false;   ///< The script itself names an old binary, or a quirk says so.
    bool isOnlyScripts = false; ///< It is a module, or has no binary.
    bool isBroken = false;      ///< The script names a missing file.

    // Only for an offer that tclshim's own search has found:
    std::string file{};                   ///< The index or the module.
    std::vector<std::string> ledToBy{};   ///< The indexes that led the search there.
    std::string quirk{};                  ///< The quirk that led the search there.
    bool isOnlyFromScratchInterp = false; ///< The program's interpreter has not read the index.
    std::vector<std::string> autoPath{};  ///< The folders that the index adds to auto_path.
};

using Offers = std::vector<Offer>;

/// The package that an interpreter is looking for. It asks Tcl's own `package` about versions, and
/// leaves the interpreter's result and error state alone.
struct Wanted {
    /// Whether the version is valid and meets a requirement. It is false if they are malformed.
    bool isMetBy(std::string_view version) const;
    /// Negative, zero or positive, as `package vcompare`.
    int compare(const Offer& left, const Offer& right) const;
    /// The one that Tcl would take if they were registered in this order.
    std::optional<Offer> best(const Offers& offers) const;

    /// Makes an offer, and finds out what its script would load.
    Offer inspect(std::string_view version, std::string_view script) const;
    /// The offers in Tcl's table that meet the requirements.
    Offers registered() const;
    /// The versions in Tcl's table, with their scripts, whether they meet the requirements or not.
    Offers allRegisteredUninspected() const;

    Tcl_Interp* interp;
    std::string name;
    host::Ref requirements;
};

} // namespace tclshim::package
