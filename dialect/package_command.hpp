// What `package` answers to old code about Tcl's own packages. The command is intercepted in
// package/package_hook.cpp, which also has to search for old packages.
#pragma once

#include "dialect/provenance/provenance.hpp"
#include "host/interception.hpp"

#include <optional>

namespace tclshim::dialect {

/// The arguments of `package require` or `package present`.
struct PackageRequest {
    Tcl_Obj* name;
    host::Ref requirements;
};

/// Whether the command is `package require` or `package present`. It has at least three words.
bool isPackageRequest(host::Words words);

/// Reads the words of such a command. Gives nothing if -exact has the wrong number of arguments.
std::optional<PackageRequest> parseRequest(host::Words words);

/// The version of a package that is present. Otherwise it is empty.
std::string presentVersion(Tcl_Interp* interp, std::string_view name);

/// The handler of `package`. It is set at start-up by package/, which dialect/ may not call.
inline host::PerLife<host::Handler*> packageHandler;
/// The function that installs that handler in an interpreter. It is set likewise.
inline host::PerLife<void (*)(Tcl_Interp*)> packageInterceptor;

/// Requires a package for an old binary. Unlike Tcl_PkgRequireProc, it also finds old packages.
/// Like that function, it does not depend on what a script has done to the `package` command.
int requirePackage(Tcl_Interp* interp, const char* name, host::Words requirements);

/// If old code is asking about the package Tcl, answers as 8.6 and returns the command's result
/// code. Otherwise it returns nothing, and the command is still to be run. If old code asks for
/// zlib, that is provided first. The command has at least three words.
std::optional<int> answerPackageAsTcl86(Tcl_Interp* interp, host::Words words,
                                        Provenance& provenance);

} // namespace tclshim::dialect
