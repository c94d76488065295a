// Decides which of an interpreter's scripts are "old": part of a package that was made for Tcl 8.
// An "index" is a pkgIndex.tcl file, and a package's "home" is the folder of its index.
//
// Code from a file is old if that file is, whenever it runs. Code from no file, such as an ifneeded
// script or a string in a binary, is old if the innermost Scope of the running coroutine is. There
// is no global switch that an error or a yield could leave on for the user's code.
#pragma once

#include "host/lists.hpp"

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace tclshim::dialect {

class Scope;

/// The arguments of `package ifneeded` calls, a list for each.
using Offers = std::vector<host::Ref>;

/// What one interpreter knows about its old files, folders and Scopes.
class Provenance {
public:
    static void install(Tcl_Interp* interp);
    /// Null where install has not run.
    static std::shared_ptr<Provenance> of(Tcl_Interp* interp);

    explicit Provenance(Tcl_Interp* interp) : interp_(interp) {}

    /// Whether any code in the interpreter can be old. Reading an index as 8.6 does not count once
    /// it is over, since that leaves no old code behind.
    bool hasOldCode() const { return hasLoadedOldCode_ || oldScopes_ != 0; }

    /// The innermost Scope of the running coroutine, or null.
    const Scope* innermost() const;
    /// Whether the code that called the running command is old. The argument is the name that Tcl
    /// gives that command. If the program has wrapped it, this judges the caller of the wrapper.
    bool isCallerOld(const char* command);
    /// Like isCallerOld, but code from no file, as in `eval` or a generated procedure, is also old
    /// if the nearest caller that has a file is. Such code may be the user's callback, so use this
    /// only to allow what does no harm to Tcl 9 code.
    bool isNearestFileOld(const char* command);

    /// While tclshim reads an index, the list that collects its `package ifneeded` calls in place
    /// of Tcl's own table. Otherwise null.
    Offers* offers() const;

    /// Decides whether a file that is about to be sourced is old, and remembers that for the
    /// procedures that it defines.
    bool judgeFile(const std::string& file);

    bool isOldFolder(const std::string& folder) const { return oldFolders_.contains(folder); }

private:
    friend class Scope;

    /// tcl_version or tcl_patchLevel. While an old Scope exists, a read trace makes it say 8.6 to
    /// code in such a Scope.
    struct VersionVariable {
        Provenance* owner;
        const char* name;
        const char* oldValue;
        host::Ref trueValue;
    };
    static char* readVersion(void* data, Tcl_Interp* interp, const char*, const char*, int);
    void enterOldScope();
    void leaveOldScope();

    bool isOldFile(const std::string& file);
    bool isTclsOwn(const std::string& file);
    /// A field of `info frame`, for the frame that is so many levels above the running command.
    std::string frameField(int level, const char* key);
    int callerLevel(const char* command);
    bool isOldCode(const std::string& file);
    std::string oldFolderAbove(const std::string& file) const;

    Tcl_Interp* interp_;
    bool hasLoadedOldCode_ = false;
    bool hasHadOldScope_ = false;
    std::vector<const Scope*> scopes_;
    std::size_t oldScopes_ = 0;
    std::map<std::string, bool> isOldByFile_;
    std::set<std::string> oldFolders_;
    std::string library_;
    VersionVariable versions_[2] = {{this, "tcl_version", TCL_VERSION, {}},
                                    {this, "tcl_patchLevel", TCL_PATCH_LEVEL, {}}};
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

    /// Makes a Scope that lasts until the work that the running command schedules in Tcl's
    /// non-recursive engine is done, or is abandoned with its coroutine.
    static void holdForCommand(Tcl_Interp* interp, Traits traits);

private:
    friend class Provenance;

    void adoptAutoloadFolders();

    std::shared_ptr<Provenance> provenance_;
    Traits traits_;
    std::string coroutine_;
    std::string outerScript_;
    host::Ref autoPath_;
};

} // namespace tclshim::dialect
