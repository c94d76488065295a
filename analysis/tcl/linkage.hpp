// How one file links to Tcl, and so which ABI it was built for.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

struct Linkage {
    Abi abi = Abi::none;        ///< None also where the file does not settle it.
    bool hasStubs = false;      ///< It takes a stubs table from an interpreter.
    bool takesAnyTable = false; ///< It does so whatever the magic number.
    bool sharesStubs = false;   ///< It uses another library's stub library.
    std::vector<std::string_view> imports;
    /// It can do without these, so they do not show which Tcl it is for.
    std::vector<std::string_view> weakImports;
    /// The names of Tcl's functions that it holds as strings, if it imports dlsym.
    std::vector<std::string_view> lookups;
    bool onlyLooksUp = false; ///< It is for Tcl 8, and has no other way of reaching Tcl.

    bool importsTcl() const { return !imports.empty() || !weakImports.empty(); }
    bool usesTcl() const { return hasStubs || sharesStubs || importsTcl() || onlyLooksUp; }

    /// The names that a Tcl with this ABI supplies or must supply, sorted.
    std::vector<std::string> importsFrom(Abi tcl) const;
};

/// Without `searchesCode` a stub library goes unseen, but no page of code is read.
Linkage readLinkage(const Image& image, bool searchesCode);

/// The ABI of a file that takes any table, or imports only what both Tcls have. That goes by the
/// slots that it calls, the widths in its calls, and the version that it asks for. It may be none.
Abi inferAbi(const Image& image);

} // namespace tclshim::analysis
