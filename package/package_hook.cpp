// `package`: old code is told that Tcl is 8.6, and choose.tcl decides what a requirement loads.

#include "package/package_hook.hpp"

#include "dialect/paths.hpp"
#include "dialect/provenance.hpp"
#include "dialect/scripts.hpp"
#include "host/interception.hpp"
#include "package/chooser.hpp"

#include <optional>

namespace tclshim::package {
namespace {

struct Request {
    Tcl_Obj* name;
    host::Ref requirements;
};

/// The arguments of `require` and `present`.
std::optional<Request> parseRequest(host::Words words) {
    if (host::text(words[2]) != "-exact") {
        return Request{words[2], host::Ref(host::newList(words.subspan(3)))};
    }
    if (words.size() != 5) {
        return std::nullopt;
    }
    const std::string version(host::text(words[4]));
    Tcl_Obj* const range = host::newString(version + '-' + version);
    return Request{words[3], host::Ref(host::newList({&range, 1}))};
}

int answerAsTcl86(Tcl_Interp* interp) {
    host::setResult(interp, host::newString(TCL_PATCH_LEVEL));
    return TCL_OK;
}

/// The version of a package that is present and meets the requirement, if there is one. Or null.
const char* presentVersion(Tcl_Interp* interp, const char* name,
                           const char* requirement = nullptr) {
    const char* version = tcl9::Tcl_PkgPresentEx(interp, name, requirement, 0, nullptr);
    if (version == nullptr) {
        tcl9::Tcl_ResetResult(interp);
    }
    return version;
}

/// Most requirements are for what is present already. Answering those here keeps them as fast as
/// without the hook.
bool answerIfPresent(Tcl_Interp* interp, host::Words words) {
    const std::string_view requirement = words.size() == 4 ? host::text(words[3]) : "";
    if (words.size() > 4 || requirement.find('-') != std::string_view::npos) {
        return false;
    }
    const char* version = presentVersion(interp, host::text(words[2]).data(),
                                         words.size() == 4 ? requirement.data() : nullptr);
    if (version != nullptr) {
        host::setResult(interp, host::newString(version));
    }
    return version != nullptr;
}

/// Tcl 9 has only the longer name for this package of its own.
void provideZlib(Tcl_Interp* interp) {
    const char* version = presentVersion(interp, "tcl::zlib");
    if (version != nullptr && presentVersion(interp, "zlib") == nullptr) {
        tcl9::Tcl_PkgProvideEx(interp, "zlib", version, nullptr);
    }
}

/// A `package require` that waits for the choice.
struct Pending {
    const host::Original& original;
    host::Words words;
    Request request;
};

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
            const Request& request) {
    if (presentVersion(interp, host::text(request.name).data()) != nullptr) {
        return original(interp, words);
    }
    // Whoever asks, the search is not old code, and neither is a new package that it finds.
    dialect::Scope::holdForCommand(interp, {});
    tcl9::Tcl_NRAddCallback(interp, loadChoice, new Pending{original, words, request}, nullptr,
                            nullptr, nullptr);
    return startChoosing(interp, request.name, request.requirements);
}

int requireOrPresent(const host::Original& original, Tcl_Interp* interp, host::Words words,
                     dialect::Provenance& provenance) {
    const bool goesByCaller = host::text(words[2]) == "Tcl" && provenance.hasOldCode();
    if (!goesByCaller && answerIfPresent(interp, words)) {
        return TCL_OK;
    }
    const auto request = parseRequest(words);
    if (!request) {
        return original(interp, words);
    }
    if (host::text(request->name) == "Tcl" && provenance.isCallerOld()) {
        const int code = dialect::requireTcl86(interp, host::elementsOf(request->requirements));
        return code == TCL_OK ? answerAsTcl86(interp) : code;
    }
    if (host::text(request->name) == "zlib" && provenance.isCallerOld()) {
        provideZlib(interp);
    }
    return host::isSubcommand(words, "require", 1) ? require(original, interp, words, *request)
                                                   : original(interp, words);
}

int package(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    const auto provenance = dialect::Provenance::of(interp);
    if (words.size() < 3 || provenance == nullptr || tcl9::Tcl_IsSafe(interp)) {
        return original(interp, words);
    }
    if (host::isSubcommand(words, "require", 1) || host::isSubcommand(words, "present", 4)) {
        return requireOrPresent(original, interp, words, *provenance);
    }
    if (words.size() == 3 && host::isSubcommand(words, "provide", 3)) {
        if (host::text(words[2]) == "Tcl" && provenance->isCallerOld()) {
            return answerAsTcl86(interp);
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
