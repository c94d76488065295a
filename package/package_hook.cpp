#include "package/package_hook.hpp"

#include "dialect/package_command.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/running_code.hpp"
#include "dialect/reading/abbreviations.hpp"
#include "dialect/source_command.hpp"
#include "host/built_ins.hpp"
#include "package/contents.hpp"
#include "package/listing.hpp"
#include "package/requests.hpp"

#include <cerrno>

namespace tclshim::package {
namespace {

/// Whether an index that is not valid UTF-8 belongs to an old package, or to the one that is
/// wanted.
bool isIndexForTcl86(Tcl_Interp* interp, std::string_view file) {
    const std::string folder = dialect::normalFolder(dialect::parentOf(file));
    const std::string_view wanted = Requests::of(interp)->wantedName();
    const std::optional<IndexSummary> index = summariseIndex(Path::of(folder));
    return (index && !wanted.empty() && index->mentions(wanted)) ||
           dialect::Provenance::of(interp)->isOldFolder(folder) || holdsOnlyOldBinaries(folder);
}

/// Tcl 9 cannot read a Latin-1 index, and its search says so on standard error each time. An old
/// package's is passed over in silence, like any other index that is only for Tcl 8.
int afterIndex(void** data, Tcl_Interp* interp, int code) noexcept {
    Requests::of(interp)->endIndex();
    if (code != TCL_ERROR || tcl9::Tcl_GetErrno() != EILSEQ) {
        return code;
    }
    const std::string_view file = host::text(static_cast<Tcl_Obj*>(data[0]));
    if (!host::text(host::result(interp))
             .starts_with("couldn't read file \"" + std::string(file)) ||
        !isIndexForTcl86(interp, file)) {
        return code;
    }
    tcl9::Tcl_ResetResult(interp);
    return TCL_OK;
}

int sourceCommand(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (tcl9::Tcl_IsSafe(interp)) {
        return original(interp, words);
    }
    if (dialect::isUnrecorded(words) && host::text(words.back()).ends_with(dialect::indexName)) {
        if (Requests* requests = Requests::of(interp)) {
            requests->beginIndex();
            tcl9::Tcl_NRAddCallback(interp, afterIndex, words.back(), nullptr, nullptr, nullptr);
        }
    }
    return dialect::sourceFile(original, interp, words);
}

} // namespace

int packageCommand(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    const auto provenance = dialect::Provenance::of(interp);
    if (provenance != nullptr && provenance->hasOldCode() && provenance->offers() == nullptr &&
        isListing(words) && Requests::of(interp) != nullptr &&
        dialect::isCallerOfWrapperOld(interp, "package")) {
        return listAsTcl86(original, interp, words, Requests::of(interp)->memory());
    }
    if (words.size() < 3 || provenance == nullptr) {
        return original(interp, words);
    }
    if (const auto code = dialect::answerPackageAsTcl86(interp, words, *provenance)) {
        return *code;
    }
    if (const auto meaning = dialect::meaningOfAbbreviation("package", host::text(words[1]));
        !meaning.empty() && dialect::isCallerOld(interp)) {
        std::vector<Tcl_Obj*> inFull(words.begin(), words.end());
        inFull[1] = host::newString(meaning);
        return original.withNewWords(interp, inFull);
    }
    const bool isIfneeded =
        (words.size() == 4 || words.size() == 5) && host::isSubcommand(words, "ifneeded", 1);
    if (dialect::Offers* calls = isIfneeded && words.size() == 5 ? provenance->offers() : nullptr) {
        calls->emplace_back(host::newList(words.subspan(2)));
        return TCL_OK;
    }
    Requests* requests = Requests::of(interp);
    if (requests == nullptr || tcl9::Tcl_IsSafe(interp)) { // A scratch interpreter has none.
        return original(interp, words);
    }
    if (host::text(words[2]) == "Tcl") {
        requests->noteVersionQuery();
    }
    if (host::isSubcommand(words, "forget", 1)) {
        for (Tcl_Obj* name : words.subspan(2)) {
            requests->memory().forgotten.emplace(host::text(name));
        }
    }
    if (isIfneeded) {
        return requests->ifneeded(original, interp, words);
    }
    return host::isSubcommand(words, "require", 1) ? requests->require(original, interp, words)
                                                   : original(interp, words);
}

void hookPackage(Tcl_Interp* interp) {
    host::intercept<packageCommand, host::builtIn::package>(interp);
    host::intercept<sourceCommand, host::builtIn::source>(interp);
}

} // namespace tclshim::package
