#include "package/chooser.hpp"

#include "dialect/paths.hpp"
#include "dialect/provenance.hpp"
#include "dialect/quirks.hpp"
#include "host/interception.hpp"
#include "host/log.hpp"
#include "package/embedded.hpp"
#include "package/survey.hpp"

#include <algorithm>

namespace tclshim::package {
namespace {

constexpr std::string_view prefix = "::tclshim::internal::packages::";

int succeed(Tcl_Interp* interp, host::Words elements) {
    host::setResult(interp, host::newList(elements));
    return TCL_OK;
}

Tcl_Obj* newFlag(bool value) {
    return tcl9::Tcl_NewWideIntObj(value ? 1 : 0);
}

Tcl_Obj* fromSystemEncoding(const std::string& name) {
    tcl9::Tcl_DString converted;
    Tcl_Obj* value =
        host::newString(tcl9::Tcl_ExternalToUtfDString(nullptr, name.c_str(), -1, &converted));
    tcl9::Tcl_DStringFree(&converted);
    return value;
}

/// inspect SCRIPT: for an ifneeded script, the values of isOld, isNative, isBroken and home, which
/// are keys of an offer in choose.tcl.
int inspect(Tcl_Interp* interp, host::Words words) {
    const Contents contents = inspectScript(host::text(words[1]));
    const bool isOld = contents.abi == analysis::Abi::tcl8 ||
                       (contents.abi == analysis::Abi::none &&
                        dialect::Provenance::of(interp)->isOldFolder(contents.home));
    const bool isNative = !isOld && contents.abi != analysis::Abi::none;
    return succeed(interp,
                   std::array{newFlag(isOld), newFlag(isNative), newFlag(contents.namesMissingFile),
                              host::newString(contents.home)});
}

/// summarise FOLDER: for each index, the four fields of its IndexSummary.
int listIndexes(Tcl_Interp* interp, host::Words words) {
    std::vector<Tcl_Obj*> fields;
    for (const IndexSummary& index : summariseIndexes(dialect::nativeName(host::text(words[1])))) {
        std::vector<Tcl_Obj*> packages;
        packages.reserve(index.packages.size());
        for (const std::string& package : index.packages) {
            packages.push_back(host::newString(package));
        }
        fields.insert(fields.end(), {fromSystemEncoding(index.subfolder), host::newList(packages),
                                     newFlag(index.mayOfferOthers), newFlag(index.extendsSearch)});
    }
    return succeed(interp, fields);
}

/// mayHaveRival NAME HOME MODULE-PATH: false if only the index in HOME can offer the package. This
/// spares most old packages the cost of compiling search.tcl.
int mayHaveRival(Tcl_Interp* interp, host::Words words) {
    const std::string_view package = host::text(words[1]);
    const std::string home = dialect::nativeName(host::text(words[2]));
    const auto inAny = [](Tcl_Obj* folders, auto mayOffer) {
        return std::ranges::any_of(host::elementsOf(folders), [&](Tcl_Obj* folder) {
            const std::string native = dialect::nativeName(host::text(folder));
            return native.empty() || mayOffer(native);
        });
    };
    const bool found =
        inAny(
            tcl9::Tcl_GetVar2Ex(interp, "auto_path", nullptr, TCL_GLOBAL_ONLY),
            [&](const std::string& folder) { return mayOfferElsewhere(folder, package, home); }) ||
        inAny(words[3], [&](const std::string& folder) { return hasModule(folder, package); });
    host::setResult(interp, newFlag(found));
    return TCL_OK;
}

/// collectOffers IS-OLD SCRIPT: runs a script in the caller's frame, and gives the arguments of its
/// `package ifneeded` calls, which are not carried out. As in Tcl's search, those before an error
/// count.
int collectOffers(Tcl_Interp* interp, host::Words words) {
    const dialect::Scope scope(
        dialect::Provenance::of(interp),
        {.isOld = host::text(words[1]) == "1", .offers = std::make_shared<dialect::Offers>()});
    tcl9::Tcl_EvalObjEx(interp, words[2], 0);
    tcl9::Tcl_ResetResult(interp);
    const dialect::Offers& offers = *scope.traits().offers;
    return succeed(interp, std::vector<Tcl_Obj*>(offers.begin(), offers.end()));
}

/// log MESSAGE
int logMessage(Tcl_Interp*, host::Words words) {
    host::log(host::text(words[1]));
    return TCL_OK;
}

/// defineSearch: evaluates search.tcl.
int defineSearch(Tcl_Interp* interp, host::Words) {
    return host::evaluate(interp, embedded::search);
}

/// Runs search.tcl's findOldLibrary before each call of tcl_findLibrary.
int findLibrary(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (!tcl9::Tcl_IsSafe(interp)) {
        const std::array call{host::newString(std::string(prefix) + "findOldLibrary"),
                              host::newList(words)};
        if (host::invoke(interp, call) != TCL_OK) {
            return TCL_ERROR;
        }
        tcl9::Tcl_ResetResult(interp);
    }
    return original(interp, words);
}

/// interceptFindLibrary: intercepts tcl_findLibrary, whose scripts may yield as it sources them.
int interceptFindLibrary(Tcl_Interp* interp, host::Words) {
    host::intercept<findLibrary>(interp, "tcl_findLibrary", {.yielding = true});
    return TCL_OK;
}

struct Helper {
    std::string_view name;
    int arguments;
    int (*run)(Tcl_Interp*, host::Words);
};

constexpr Helper helpers[] = {
    {"inspect", 1, inspect},
    {"mayHaveRival", 3, mayHaveRival},
    {"summarise", 1, listIndexes},
    {"collectOffers", 2, collectOffers},
    {"log", 1, logMessage},
    {"defineSearch", 0, defineSearch},
    {"interceptFindLibrary", 0, interceptFindLibrary},
};

int runHelper(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    const auto& helper = *static_cast<const Helper*>(data);
    if (count != helper.arguments + 1 || tcl9::Tcl_IsSafe(interp) ||
        !dialect::Provenance::of(interp)) {
        return host::fail(interp, "tclshim: this command is for tclshim's own scripts");
    }
    return helper.run(interp, host::Words(words, count));
}

int defineChooser(Tcl_Interp* interp) {
    for (const Helper& helper : helpers) {
        tcl9::Tcl_CreateObjCommand(interp, std::string(prefix).append(helper.name).c_str(),
                                   runHelper, const_cast<Helper*>(&helper), nullptr);
    }
    return host::evaluate(interp, embedded::choose);
}

} // namespace

int startChoosing(Tcl_Interp* interp, Tcl_Obj* name, Tcl_Obj* requirements) {
    const std::string choose = std::string(prefix) + "choose";
    if (tcl9::Tcl_FindCommand(interp, choose.c_str(), nullptr, 0) == nullptr &&
        (dialect::defineQuirks(interp) != TCL_OK || defineChooser(interp) != TCL_OK)) {
        return TCL_ERROR;
    }
    return tcl9::Tcl_NREvalObj(
        interp, host::newList(std::array{host::newString(choose), name, requirements}),
        TCL_EVAL_NOERR);
}

} // namespace tclshim::package
