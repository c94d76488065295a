#include "dialect/package_command.hpp"

#include "dialect/provenance/running_code.hpp"
#include "dialect/version.hpp"
#include "host/built_ins.hpp"

namespace tclshim::dialect {
namespace {

/// Tcl 8.6 provides the package zlib, which Tcl 9 knows only as tcl::zlib.
void provideZlib(Tcl_Interp* interp) {
    const std::string version = presentVersion(interp, "tcl::zlib");
    if (!version.empty() && presentVersion(interp, "zlib").empty()) {
        tcl9::Tcl_PkgProvideEx(interp, "zlib", version.c_str(), nullptr);
    }
}

} // namespace

bool isPackageRequest(host::Words words) {
    return host::isSubcommand(words, "require", 1) || host::isSubcommand(words, "present", 4);
}

std::optional<PackageRequest> parseRequest(host::Words words) {
    if (host::text(words[2]) != "-exact") {
        return PackageRequest{words[2], host::Ref(host::newList(words.subspan(3)))};
    }
    if (words.size() != 5) {
        return std::nullopt;
    }
    const std::string version(host::text(words[4]));
    Tcl_Obj* const range = host::newString(version + '-' + version);
    return PackageRequest{words[3], host::Ref(host::newList({&range, 1}))};
}

std::string presentVersion(Tcl_Interp* interp, std::string_view name) {
    return host::askText(interp, *host::builtIn::package, {"provide", name});
}

int requirePackage(Tcl_Interp* interp, const char* name, host::Words requirements) {
    std::vector<Tcl_Obj*> words{host::newString("package"), host::newString("require"),
                                host::newString(name)};
    words.insert(words.end(), requirements.begin(), requirements.end());
    const host::Ref owner(host::newList(words));
    tcl9::Tcl_ResetResult(interp);
    const auto start = [](void*, Tcl_Interp* in, tcl9::Tcl_Size count, Tcl_Obj* const* objv) {
        return (*packageHandler)(*host::builtIn::package, in, host::Words(objv, count));
    };
    return host::runToEnd(start, nullptr, interp, words);
}

std::optional<int> answerPackageAsTcl86(Tcl_Interp* interp, host::Words words,
                                        Provenance& provenance) {
    if (!provenance.hasOldCode()) {
        return std::nullopt;
    }
    const bool isExact = words.size() == 5 && host::text(words[2]) == "-exact";
    const std::string_view name = host::text(words[isExact ? 3 : 2]);
    const bool isRequest = isPackageRequest(words);
    const bool isQuery = words.size() == 3 && host::isSubcommand(words, "provide", 3);
    if (name == "Tcl" && (isRequest || isQuery) && isCallerOfWrapperOld(interp, "package")) {
        const int code =
            isRequest ? requireTcl86(interp, host::elementsOf(parseRequest(words)->requirements))
                      : TCL_OK;
        // The Safe Base evaluates Tcl's own library as text, which then passes for old code.
        if (code != TCL_OK && tcl9::Tcl_IsSafe(interp)) {
            tcl9::Tcl_ResetResult(interp);
            return std::nullopt;
        }
        return code == TCL_OK ? answerAsTcl86(interp) : code;
    }
    if (name == "zlib" && isRequest && isCallerOfWrapperOld(interp, "package")) {
        provideZlib(interp);
    }
    return std::nullopt;
}

} // namespace tclshim::dialect
