// The handler of `package`. It has choose.tcl decide which version a `package require` loads, and
// collects the `package ifneeded` calls of an index that search.tcl is reading.

#include "package/package_hook.hpp"

#include "dialect/package_command.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance.hpp"
#include "host/interception.hpp"
#include "package/chooser.hpp"

#include <memory>

namespace tclshim::package {
namespace {

/// Most requirements are for what is present already. Answering those here keeps them as fast as
/// without the hook.
bool answerIfPresent(Tcl_Interp* interp, host::Words words) {
    const std::string_view requirement = words.size() == 4 ? host::text(words[3]) : "";
    if (words.size() > 4 || requirement.find('-') != std::string_view::npos) {
        return false;
    }
    const char* version = dialect::presentVersion(interp, host::text(words[2]).data(),
                                                  words.size() == 4 ? requirement.data() : nullptr);
    if (version != nullptr) {
        host::setResult(interp, host::newString(version));
    }
    return version != nullptr;
}

/// A `package require` that waits for choose.tcl to choose a version.
struct Pending {
    const host::Original& original;
    host::Words words;
    dialect::PackageRequest request;
};

/// Runs after `choose`, and has Tcl's own `package require` load exactly the chosen version, in a
/// Scope that says whether it is old. If nothing was chosen, Tcl gets the command unchanged.
int loadChoice(void** data, Tcl_Interp* interp, int code) noexcept {
    const std::unique_ptr<Pending> pending(static_cast<Pending*>(data[0]));
    if (code != TCL_OK) {
        return code;
    }
    const host::Ref answer(host::result(interp));
    const host::Words choice = host::elementsOf(answer);
    tcl9::Tcl_ResetResult(interp);
    if (choice.size() != 3) {
        return pending->original(interp, pending->words);
    }
    dialect::Scope::holdForCommand(interp, {.isOld = host::text(choice[1]) == "1",
                                            .home = dialect::normalFolder(host::text(choice[2]))});
    return pending->original.withNewWords(interp, {pending->words[0], pending->words[1],
                                                   host::newString("-exact"), pending->request.name,
                                                   choice[0]});
}

int require(const host::Original& original, Tcl_Interp* interp, host::Words words,
            const dialect::PackageRequest& request) {
    if (dialect::presentVersion(interp, host::text(request.name).data()) != nullptr) {
        return original(interp, words);
    }
    // Whoever asks, the search is not old code, and neither is a new package that it finds.
    dialect::Scope::holdForCommand(interp, {});
    tcl9::Tcl_NRAddCallback(interp, loadChoice, new Pending{original, words, request}, nullptr,
                            nullptr, nullptr);
    return startChoosing(interp, request.name, request.requirements);
}

int package(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    const auto provenance = dialect::Provenance::of(interp);
    if (words.size() < 3 || provenance == nullptr || tcl9::Tcl_IsSafe(interp)) {
        return original(interp, words);
    }
    if (const auto code = dialect::answerPackageAsTcl86(interp, words, *provenance)) {
        return *code;
    }
    if (dialect::isPackageRequest(words) && answerIfPresent(interp, words)) {
        return TCL_OK;
    }
    if (host::isSubcommand(words, "require", 1)) {
        if (const auto request = dialect::parseRequest(words)) {
            return require(original, interp, words, *request);
        }
    } else if (words.size() == 5 && host::isSubcommand(words, "ifneeded", 1)) {
        if (dialect::Offers* offers = provenance->offers()) {
            offers->emplace_back(host::newList(words.subspan(2)));
            return TCL_OK;
        }
    }
    return original(interp, words);
}

} // namespace

void hookPackage(Tcl_Interp* interp) {
    host::intercept<package>(interp, "package", {.yielding = true});
}

} // namespace tclshim::package
