// Running an index as Tcl 8.6 or Tcl 9 would, to learn what it offers.
//
// An index is a script, and may set variables, define procedures or print. A program that only asks
// for a missing package must notice none of that. So the search runs indexes in a "scratch
// interpreter", which is thrown away. The program's own interpreter runs an index as 8.6 when a
// package from it is about to load.
#pragma once

#include "host/host.hpp"

#include <string>
#include <vector>

namespace tclshim::package {

constexpr const char* autoPathVariable = "::auto_path";
constexpr const char* modulePathVariable = "::tcl::tm::paths";

/// What an index has tried to do. None of it has taken effect, so Tcl's own search stays as it was.
struct Reading {
    /// The arguments of its `package ifneeded` calls. As in Tcl, those before an error count.
    std::vector<host::Ref> calls;
    std::vector<std::string> addedFolders;     ///< To auto_path.
    std::vector<std::string> addedModulePaths; ///< To Tcl's module path.
    /// False if it failed, or missed a command or a package in a scratch interpreter. A version
    /// conflict is no failure: it is how an index says that it is for another Tcl.
    bool isConclusive;
};

/// Runs an index, and leaves the interpreter's result and error state alone.
Reading readIndex(Tcl_Interp* interp, const std::string& file, bool asTcl86);

/// Owns a scratch interpreter, which is made when it is first needed. It has a copy of the
/// program's global scalar variables, and the same packages count as present.
class ScratchInterp {
public:
    explicit ScratchInterp(Tcl_Interp* program) : program_(program) {}
    ~ScratchInterp();
    ScratchInterp(const ScratchInterp&) = delete;
    ScratchInterp& operator=(const ScratchInterp&) = delete;

    Reading read(const std::string& file, bool asTcl86);

private:
    void create();

    Tcl_Interp* program_;
    Tcl_Interp* scratch_ = nullptr;
};

} // namespace tclshim::package
