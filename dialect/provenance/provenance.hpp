// What an interpreter knows about which of its code is "old": written for Tcl 8, and so to be run
// by 8.6's rules. running_code.hpp draws the conclusion for the code that is running.
//
// An "index" is a pkgIndex.tcl file, and a package's "home" is the folder of its index. There is no
// global switch that an error or a yield could leave on for the user's code.
#pragma once

#include "dialect/provenance/script_texts.hpp"
#include "host/frames.hpp"
#include "host/lists.hpp"

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace tclshim::dialect {

class Scope;

/// The arguments of `package ifneeded` calls, a list for each.
using Offers = std::vector<host::Ref>;

/// Whose rules a piece of code follows.
enum class Rules : std::uint8_t {
    tcl9,
    tcl86,
    callers, ///< Those of whatever calls it.
};

class Provenance {
public:
    static void install(Tcl_Interp* interp);
    /// Null where install has not run.
    static std::shared_ptr<Provenance> of(Tcl_Interp* interp);
    /// The same, for a caller that runs no script while it uses the pointer.
    static Provenance* peek(Tcl_Interp* interp);

    explicit Provenance(Tcl_Interp* interp) : interp_(interp) {}

    /// Whether any code in the interpreter can be old. Reading an index as 8.6 does not count once
    /// it is over, since that leaves no old code behind.
    bool hasOldCode() const { return hasLoadedOldCode_ || oldScopes_ != 0; }

    /// Whether all code is old but Tcl's own library and the packages that are for Tcl 9.
    bool isAllOld() const { return isAllOld_; }
    void makeAllOld();

    /// The innermost Scope of the running coroutine, or null.
    const Scope* innermost() const;
    /// The innermost of those that began while this frame was the innermost, or null.
    const Scope* scopeAbove(const tcl9::CmdFrame* frame) const;

    /// While tclshim reads an index, the list that collects its `package ifneeded` calls in place
    /// of Tcl's own table. Otherwise null.
    Offers* offers() const;

    /// Decides whether a file that is about to be sourced is old, and remembers that for the
    /// procedures that it defines.
    bool judgeFile(const std::string& file);
    /// The rules of code from this file, whenever it runs. Only an index's can change.
    Rules rulesOfFile(std::string_view file);

    bool isOldFolder(const std::string& folder) const { return oldFolders_.contains(folder); }
    bool isTclsOwn(std::string_view file);

    /// Remembers whether a procedure that comes from no file is old.
    void mark(const tcl9::Proc& procedure, bool isOld);
    std::optional<bool> markOf(const tcl9::Proc& procedure) const;

    ScriptTexts oldTexts;  ///< Of the old files.
    ScriptTexts tcl9Texts; ///< Of the other files that have run since there has been old code.

    /// Whether old code has made a string that holds half of a surrogate pair.
    bool hasSplitPair = false;

private:
    friend class Scope;

    void prepareForOldCode();
    void remember(const std::string& file, bool isOld);
    bool isOldFile(const std::string& file);
    bool isEvaluatedByOldBinary(std::string_view file) const;
    std::string oldFolderAbove(const std::string& file) const;
    bool isInTcl9Package(std::string_view file) const;

    Tcl_Interp* interp_;
    bool hasLoadedOldCode_ = false;
    bool isPrepared_ = false;
    bool isAllOld_ = false;
    std::vector<Scope*> scopes_;
    std::size_t oldScopes_ = 0;
    std::map<std::string, bool, std::less<>> isOldByFile_;
    std::set<std::string> oldFolders_;
    std::set<std::string> tcl9Folders_;
    std::string library_;

    /// By the procedure's body. The reference keeps another body from getting the same address.
    std::unordered_map<const Tcl_Obj*, std::pair<host::Ref, bool>> marks_;
    std::size_t marksAfterSweep_ = 0;
};

/// An object that lives while a package loads, a file is sourced or an init function runs, and says
/// whether that code is old. Scopes nest within a coroutine.
class Scope {
public:
    struct Traits {
        bool isOld = false;
        std::string home{}; ///< The package's folder. Its files are all old, or all not.
        std::shared_ptr<Offers> offers{}; ///< Set while the shim reads an index.
    };

    Scope(std::shared_ptr<Provenance> provenance, Traits traits);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

    const Traits& traits() const { return traits_; }
    /// The call frame in which the Scope began.
    const tcl9::CallFrame* level() const { return level_; }

    /// Makes a Scope that lasts until the work that the running command schedules in Tcl's
    /// non-recursive engine is done, or is abandoned with its coroutine.
    static void holdForCommand(Tcl_Interp* interp, Traits traits);

private:
    friend class Provenance;

    void adoptAutoloadFolders();

    std::shared_ptr<Provenance> provenance_;
    Traits traits_;
    const void* coroutine_;
    const tcl9::CmdFrame* below_;
    const tcl9::CallFrame* level_;
    host::Ref autoPath_;
};

} // namespace tclshim::dialect
