#include "stubs/scripts/scripts.hpp"

#include "stubs/log.hpp"
#include "stubs/scripts/chooser.hpp"
#include "stubs/scripts/hook.hpp"
#include "stubs/scripts/provenance.hpp"

#include <algorithm>
#include <optional>

namespace tclshim::stubs {
namespace {

using scripts::Provenance;
using scripts::Scope;

/// These commands read a variable whose value goes by the scope, so this gives them the caller's.
int tellVersion(void* original, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    std::optional<Scope> scope;
    if (auto provenance = Provenance::of(interp); provenance && provenance->hasOldCode()) {
        const bool isOld = provenance->isCallerOld();
        scope.emplace(std::move(provenance), Scope::Traits{.isOld = isOld});
    }
    return reinterpret_cast<Tcl_ObjCmdProc*>(original)(nullptr, interp, count, words);
}

/// Tcl 9 has dropped the two names for no encoding, and the pair of end-of-file characters.
Tcl_Obj* respelt(std::string_view option, Tcl_Obj* value) {
    const auto names = [option](std::string_view full) {
        return option.size() > 2 && full.starts_with(option);
    };
    if (names("-encoding") && (host::text(value).empty() || host::text(value) == "binary")) {
        return host::newString("iso8859-1");
    }
    if (names("-eofchar") && host::text(value).size() > 1 && elementsOf(value).size() == 2) {
        return elementsOf(value).front();
    }
    return value;
}

int configureChannel(void* original, Tcl_Interp* interp, int count,
                     Tcl_Obj* const* words) noexcept {
    for (int at = 3; at < count; at += 2) {
        Tcl_Obj* const replacement = respelt(host::text(words[at - 1]), words[at]);
        if (replacement == words[at]) {
            continue;
        }
        const host::Ref value(replacement);
        if (const auto provenance = Provenance::of(interp);
            provenance && provenance->isNearestFileOld()) {
            std::vector<Tcl_Obj*> changed(words, words + count);
            changed[at] = value;
            return configureChannel(original, interp, count, changed.data());
        }
    }
    return reinterpret_cast<Tcl_ObjCmdProc*>(original)(nullptr, interp, count, words);
}

/// For a command that never yields. Replacing one that has a compiler would discard all byte code.
void wrapInPlace(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* wrapper) {
    tcl9::Tcl_CmdInfo info{};
    if (tcl9::Tcl_GetCommandInfo(interp, name, &info) && info.objClientData == nullptr) {
        info.objClientData = reinterpret_cast<void*>(std::exchange(info.objProc, wrapper));
        tcl9::Tcl_SetCommandInfo(interp, name, &info);
    }
}

/// The rows of one kind in the interpreter's quirks, each without its first word.
std::vector<scripts::Words> quirksOfKind(const host::Ref& quirks, std::string_view kind) {
    std::vector<scripts::Words> rows;
    for (Tcl_Obj* row : elementsOf(quirks)) {
        const scripts::Words words = elementsOf(row);
        if (words.size() > 1 && host::text(words[0]) == kind) {
            rows.push_back(words.subspan(1));
        }
    }
    return rows;
}

host::Ref quirksOf(Tcl_Interp* interp) {
    return host::Ref(tcl86::Tcl_GetVar2Ex(interp, "::tclshim::quirks", nullptr, 0)); // Also in 9.
}

} // namespace

int installScripts(Tcl_Interp* interp) {
    if (Provenance::of(interp) != nullptr) {
        return TCL_OK;
    }
    Provenance::install(interp);
    scripts::hookPackage(interp);
    scripts::hookSource(interp);
    wrapInPlace(interp, "::tcl::info::tclversion", tellVersion);
    wrapInPlace(interp, "::tcl::info::patchlevel", tellVersion);
    wrapInPlace(interp, "::fconfigure", configureChannel);
    const int code = scripts::defineQuirks(interp);
    if (code == TCL_OK) {
        tcl9::Tcl_ResetResult(interp);
    }
    return code;
}

int requireTcl86(Tcl_Interp* interp, std::span<Tcl_Obj* const> requirements) {
    if (requirements.empty()) {
        return TCL_OK;
    }
    std::vector<Tcl_Obj*> words{host::newString("::package"), host::newString("vsatisfies"),
                                host::newString(TCL_PATCH_LEVEL)};
    words.insert(words.end(), requirements.begin(), requirements.end());
    if (host::invoke(interp, words) != TCL_OK) {
        return TCL_ERROR;
    }
    // Patch releases add no functions, so a binary from a later one than ours is served too.
    const auto startsAtAPatch = [](Tcl_Obj* requirement) {
        const std::string_view range = host::text(requirement);
        return range.starts_with(TCL_VERSION ".") && range.find('-') >= range.size() - 1;
    };
    if (host::text(host::result(interp)) == "1" ||
        std::ranges::any_of(requirements, startsAtAPatch)) {
        tcl9::Tcl_ResetResult(interp);
        return TCL_OK;
    }
    std::string message = "version conflict for package \"Tcl\": have " TCL_PATCH_LEVEL ", need";
    for (Tcl_Obj* requirement : requirements) {
        const std::string_view range = host::text(requirement);
        const std::string_view lowest = range.substr(0, range.find('-'));
        const bool isExact =
            range.size() > lowest.size() && range.substr(lowest.size() + 1) == lowest;
        message.append(isExact ? " exactly " : " ").append(isExact ? lowest : range);
    }
    return host::fail(interp, message, {"TCL", "PACKAGE", "VERSIONCONFLICT"});
}

bool isTrusted(Tcl_Interp* interp, std::string_view file) {
    if (interp == nullptr) {
        return false;
    }
    const std::string name(file);
    const host::Ref quirks = quirksOf(interp);
    const bool isFound =
        std::ranges::any_of(quirksOfKind(quirks, "trust"), [&](scripts::Words row) {
            return tcl86::Tcl_StringCaseMatch(name.c_str(), host::text(row[0]).data(), 0) != 0;
        });
    if (isFound) {
        log(name + ": quirk: trust");
    }
    return isFound;
}

int applyPatches(Tcl_Interp* interp, std::string_view package) {
    const host::Ref quirks = quirksOf(interp);
    for (const scripts::Words row : quirksOfKind(quirks, "patch")) {
        if (row.size() != 2 || host::text(row[0]) != package) {
            continue;
        }
        log(std::string(package) + ": quirk: patch");
        const host::Ref result(host::result(interp));
        if (tcl9::Tcl_EvalObjEx(interp, row[1], TCL_EVAL_GLOBAL) != TCL_OK) {
            return TCL_ERROR;
        }
        host::setResult(interp, result);
    }
    return TCL_OK;
}

OldScriptScope::OldScriptScope(Tcl_Interp* interp) {
    if (auto provenance = Provenance::of(interp)) {
        const Scope* outer = provenance->innermost();
        Scope::Traits traits{.isOld = true};
        if (outer != nullptr && outer->traits().isOld) {
            traits.home = outer->traits().home;
        }
        scope_ = std::make_unique<Scope>(std::move(provenance), std::move(traits));
    }
}

OldScriptScope::~OldScriptScope() = default;

} // namespace tclshim::stubs
