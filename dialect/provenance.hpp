// Which of an interpreter's scripts are an old package's own.
//
// Code from a file is judged by that file, whenever it runs. Code from no file (an ifneeded script,
// a string in a binary) is judged by the innermost Scope of the running coroutine. So nothing is
// switched on that an error or a yield could leave behind for the user's code.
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

class Provenance {
public:
    static void install(Tcl_Interp* interp);
    /// Null where install has not run.
    static std::shared_ptr<Provenance> of(Tcl_Interp* interp);

    explicit Provenance(Tcl_Interp* interp) : interp_(interp) {}

    /// While false, nothing needs judging. An index that was only read leaves no old code behind.
    bool hasOldCode() const { return hasLoadedOldCode_ || oldScopes_ != 0; }

    const Scope* innermost() const;
    bool isCallerOld();
    /// The same, but what `eval` or a generated procedure runs goes by the code around it. That may
    /// be the user's callback, so this suits only allowances that do no harm.
    bool isNearestFileOld();

    /// Where `package ifneeded` goes in place of Tcl's table, or null.
    Offers* offers() const;

    /// Judges a file that is about to be sourced, and remembers the verdict for its procedures.
    bool judgeFile(const std::string& file);

    bool isOldFolder(const std::string& folder) const { return oldFolders_.contains(folder); }

private:
    friend class Scope;

    /// A variable that tells Tcl's version. It is traced only while an old Scope exists.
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
    std::string callerFile(int level = 0);
    bool isOldCode(const std::string& file);
    std::string oldFolderAbove(const std::string& file) const;

    Tcl_Interp* interp_;
    bool hasLoadedOldCode_ = false;
    std::vector<const Scope*> scopes_;
    std::size_t oldScopes_ = 0;
    std::map<std::string, bool> isOldByFile_;
    std::set<std::string> oldFolders_;
    std::string library_;
    VersionVariable versions_[2] = {{this, "tcl_version", TCL_VERSION, {}},
                                    {this, "tcl_patchLevel", TCL_PATCH_LEVEL, {}}};
};

/// The time in which a package loads, a file is sourced or an init function runs.
class Scope {
public:
    struct Traits {
        bool isOld = false;
        std::string home{}; ///< The package's folder, all of whose files share its verdict.
        std::shared_ptr<Offers> offers{}; ///< Set while the shim reads an index.
    };

    Scope(std::shared_ptr<Provenance> provenance, Traits traits);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

    const Traits& traits() const { return traits_; }

    /// Makes a scope that lasts until what the running command has handed to Tcl's non-recursive
    /// engine is done, or is abandoned with its coroutine.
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
