// Requiring packages from C, which is how an extension gets each of its tables. To that code, Tcl
// is 8.6.

#include "analysis/analysis.hpp"
#include "bridge/text.hpp"
#include "dialect/package_command.hpp"
#include "dialect/quirks.hpp"
#include "dialect/version.hpp"
#include "loader/adapters.hpp"
#include "loader/image.hpp"
#include "loader/table_scope.hpp"

#include <string>

namespace tclshim::loader {
namespace {

using abi::Table;

/// The packages whose version is Tcl's own.
bool isTclItself(std::string_view package) {
    return host::isTcl9() && (package == "Tcl" || package == "tcl::tommath");
}

/// The requirement that a version and Tcl_PkgRequire's `exact` flag stand for. Null for no version.
host::Ref rangeOf(const char* version, bool isExact) {
    if (version == nullptr) {
        return {};
    }
    return host::Ref(host::newString(isExact ? version + ('-' + std::string(version)) : version));
}

const char* versionOfTcl86(Tcl_Interp* interp, const char* version, bool isExact) {
    const host::Ref range = rangeOf(version, isExact);
    Tcl_Obj* const requirement = range;
    return dialect::requireTcl86(interp, {&requirement, range ? 1U : 0U}) == TCL_OK
               ? TCL_PATCH_LEVEL
               : nullptr;
}

const char* requireOnHost(Tcl_Interp* interp, const char* package, const char* version, int isExact,
                          void* data) {
    if (host::isTcl9() && tcl9::Tcl_PkgPresentEx(interp, package, nullptr, 0, nullptr) == nullptr) {
        const host::Ref range = rangeOf(version, isExact);
        Tcl_Obj* const requirement = range;
        if (dialect::requirePackage(interp, package, {&requirement, range ? 1U : 0U}) != TCL_OK) {
            return nullptr;
        }
    }
    return common::Tcl_PkgRequireEx(interp, package, version, isExact, data);
}

bool isBuiltForTcl9(const void* table) {
    const auto file = MappedImage::fileAt(table);
    try {
        return host::isTcl9() && file && analysis::identify(*file) == analysis::Abi::tcl9;
    } catch (const analysis::Unreadable&) {
        return false;
    }
}

/// Gives the extension a package's client data, or tclshim's table in its place.
int handOver(Tcl_Interp* interp, std::string_view package, const void* data, void* destination) {
    if (destination == nullptr) {
        return TCL_OK;
    }
    if (package == "Tcl") {
        data = stubs::tableOf(Table::core);
    } else if (package == "TclOO" || package == "tcl::oo") {
        data = stubs::tableOf(Table::oo);
    } else if (package == "tcl::tommath") {
        data = stubs::tableOf(Table::tommath);
    } else if (data != stubs::tableOf(Table::utf32) && isBuiltForTcl9(data)) {
        return host::fail(interp,
                          "tclshim: the package \"" + std::string(package) +
                              "\" is built for Tcl 9, so a Tcl 8 extension cannot use its table",
                          {"TCLSHIM", "REFUSED", package});
    }
    *static_cast<const void**>(destination) = data;
    return TCL_OK;
}

template <typename Find>
const char* findPackage(Find find, Tcl_Interp* interp, const char* name, const char* version,
                        int isExact, void* destination) {
    const bridge::Joined joined(bridge::Joined::OnlyOnTcl9{}, bridge::orEmpty(name));
    const char* package = joined;
    // This extension's init function may be running, with tclshim's table in the interpreter. A
    // binary that the required package loads must find the host's table there.
    const TableScope scope(interp, host::state.table);
    const void* data = nullptr;
    const char* found = isTclItself(package) ? versionOfTcl86(interp, version, isExact)
                                             : find(interp, package, version, isExact, &data);
    return found != nullptr && handOver(interp, package, data, destination) == TCL_OK ? found
                                                                                      : nullptr;
}

} // namespace

int Tcl_PkgProvideEx(Tcl_Interp* interp, const char* name, const char* version, const void* data) {
    const bridge::Joined package(name);
    const int code = tcl9::Tcl_PkgProvideEx(interp, package, version, data);
    return code == TCL_OK ? dialect::applyPatches(interp, package.view()) : code;
}

int Tcl_PkgProvide(Tcl_Interp* interp, const char* package, const char* version) {
    return Tcl_PkgProvideEx(interp, package, version, nullptr);
}

const char* Tcl_PkgRequireEx(Tcl_Interp* interp, const char* package, const char* version,
                             int isExact, void* data) {
    return findPackage(requireOnHost, interp, package, version, isExact, data);
}

const char* Tcl_PkgPresentEx(Tcl_Interp* interp, const char* package, const char* version,
                             int isExact, void* data) {
    return findPackage(common::Tcl_PkgPresentEx, interp, package, version, isExact, data);
}

const char* Tcl_PkgRequire(Tcl_Interp* interp, const char* package, const char* version,
                           int isExact) {
    return Tcl_PkgRequireEx(interp, package, version, isExact, nullptr);
}

const char* Tcl_PkgPresent(Tcl_Interp* interp, const char* package, const char* version,
                           int isExact) {
    return Tcl_PkgPresentEx(interp, package, version, isExact, nullptr);
}

int Tcl_PkgRequireProc(Tcl_Interp* interp, const char* name, int count,
                       Tcl_Obj* const* requirements, void* destination) {
    const bridge::Joined joined(bridge::Joined::OnlyOnTcl9{}, bridge::orEmpty(name));
    const char* package = joined;
    const TableScope scope(interp, host::state.table);
    const void* data = nullptr;
    int code = TCL_OK;
    if (isTclItself(package)) {
        code = dialect::requireTcl86(interp, std::span(requirements, count));
        if (code == TCL_OK) {
            host::setResult(interp, host::newString(TCL_PATCH_LEVEL));
        }
    } else if (host::isTcl9()) {
        code = dialect::requirePackage(interp, package, std::span(requirements, count));
        if (code == TCL_OK) {
            code = tcl9::Tcl_PkgRequireProc(interp, package, count, requirements, &data);
        }
    } else {
        code = tcl86::Tcl_PkgRequireProc(interp, package, count, requirements, &data);
    }
    return code == TCL_OK ? handOver(interp, package, data, destination) : code;
}

} // namespace tclshim::loader
