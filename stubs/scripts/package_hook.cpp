// `package`: old code is told that Tcl is 8.6, and choose.tcl decides what a requirement loads.

#include "stubs/scripts/chooser.hpp"
#include "stubs/scripts/hook.hpp"
#include "stubs/scripts/paths.hpp"
#include "stubs/scripts/provenance.hpp"
#include "stubs/scripts/scripts.hpp"

#include <optional>

namespace tclshim::stubs::scripts {
namespace {

/// Tcl accepts any abbreviation of a subcommand that is at least `shortest` long.
bool isSubcommand(Words words, std::string_view name, std::size_t shortest) {
    const std::string_view word = host::text(words[1]);
    return word.size() >= shortest && name.starts_with(word);
}

struct Request {
    Tcl_Obj* name;
    host::Ref requirements;
};

/// The arguments of `require` and `present`.
std::optional<Request> parseRequest(Words words) {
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

bool isProvided(Tcl_Interp* interp, Tcl_Obj* name) {
    const bool found =
        tcl9::Tcl_PkgPresentEx(interp, host::text(name).data(), nullptr, 0, nullptr) != nullptr;
    tcl9::Tcl_ResetResult(interp);
    return found;
}

/// A `package require` that waits for the choice.
struct Pending {
    const Hook& hook;
    Words words;
    Request request;
};

int loadChoice(void** data, Tcl_Interp* interp, int code) noexcept {
    const std::unique_ptr<Pending> pending(static_cast<Pending*>(data[0]));
    if (code != TCL_OK) {
        return code;
    }
    const host::Ref answer(host::result(interp));
    const Words choice = elementsOf(answer);
    tcl9::Tcl_ResetResult(interp);
    if (choice.size() != 3) {
        return pending->hook.forward(interp, pending->words);
    }
    Scope::holdForCommand(interp, {.isOld = host::text(choice[1]) == "1",
                                   .home = normalFolder(host::text(choice[2]))});
    return pending->hook.forward(interp,
                                 {pending->words[0], pending->words[1], host::newString("-exact"),
                                  pending->request.name, choice[0]});
}

int require(const Hook& hook, Tcl_Interp* interp, Words words, const Request& request) {
    if (isProvided(interp, request.name)) {
        return hook.forward(interp, words);
    }
    // Whoever asks, the search is not old code, and neither is a new package that it finds.
    Scope::holdForCommand(interp, {});
    tcl9::Tcl_NRAddCallback(interp, loadChoice, new Pending{hook, words, request}, nullptr, nullptr,
                            nullptr);
    return startChoosing(interp, request.name, request.requirements);
}

int package(const Hook& hook, Tcl_Interp* interp, Words words) {
    const auto provenance = Provenance::of(interp);
    if (words.size() < 3 || provenance == nullptr) {
        return hook.forward(interp, words);
    }
    const bool isRequire = isSubcommand(words, "require", 1);
    if (isRequire || isSubcommand(words, "present", 4)) {
        const auto request = parseRequest(words);
        if (request && host::text(request->name) == "Tcl" && provenance->isCallerOld()) {
            const int code = requireTcl86(interp, elementsOf(request->requirements));
            return code == TCL_OK ? answerAsTcl86(interp) : code;
        }
        if (request && isRequire) {
            return require(hook, interp, words, *request);
        }
    } else if (words.size() == 3 && isSubcommand(words, "provide", 3)) {
        if (host::text(words[2]) == "Tcl" && provenance->isCallerOld()) {
            return answerAsTcl86(interp);
        }
    } else if (words.size() == 5 && isSubcommand(words, "ifneeded", 1)) {
        if (Offers* offers = provenance->offers()) {
            offers->emplace_back(host::newList(words.subspan(2)));
            return TCL_OK;
        }
    }
    return hook.forward(interp, words);
}

} // namespace

void hookPackage(Tcl_Interp* interp) {
    Hook::install(interp, "package", package);
}

} // namespace tclshim::stubs::scripts
