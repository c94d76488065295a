#include "stubs/scripts/old_forms.hpp"

#include "stubs/scripts/embedded.hpp"
#include "stubs/scripts/hook.hpp"
#include "stubs/scripts/provenance.hpp"

#include <optional>

namespace tclshim::stubs::scripts {
namespace {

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

constexpr const char* oldTraceCommand = "::tclshim::internal::traces::run";

bool hasOldTraces(Tcl_Interp* interp) {
    return tcl9::Tcl_FindCommand(interp, oldTraceCommand, nullptr, TCL_GLOBAL_ONLY) != nullptr;
}

/// Whether traces.tcl is to answer. A trace that was added in the old form may be removed in the
/// new.
bool isOldTraceCall(Tcl_Interp* interp, Words words) {
    const auto names = [words](std::string_view full) { return isSubcommand(words, full, 2); };
    const bool isOldForm = words.size() == 3
                               ? names("vinfo")
                               : words.size() == 5 && (names("variable") || names("vdelete"));
    const bool isRemoval = words.size() == 6 && names("remove") &&
                           host::text(words[2]).starts_with('v') && hasOldTraces(interp);
    const auto provenance = isOldForm || isRemoval ? Provenance::of(interp) : nullptr;
    return provenance != nullptr && provenance->isNearestFileOld();
}

int trace(void* original, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    if (!isOldTraceCall(interp, Words(words, count))) {
        return reinterpret_cast<Tcl_ObjCmdProc*>(original)(nullptr, interp, count, words);
    }
    if (!hasOldTraces(interp)) {
        tcl9::Tcl_CreateObjCommand(interp, "::tclshim::internal::traces::stock",
                                   reinterpret_cast<Tcl_ObjCmdProc*>(original), nullptr, nullptr);
        if (evaluate(interp, embedded::traces) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    std::vector<Tcl_Obj*> call(words, words + count);
    call[0] = host::newString(oldTraceCommand);
    return host::invoke(interp, call, TCL_EVAL_NOERR);
}

/// For a command that never yields. Replacing one that has a compiler would discard all byte code.
void wrapInPlace(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* wrapper) {
    tcl9::Tcl_CmdInfo info{};
    if (tcl9::Tcl_GetCommandInfo(interp, name, &info) && info.objClientData == nullptr) {
        info.objClientData = reinterpret_cast<void*>(std::exchange(info.objProc, wrapper));
        tcl9::Tcl_SetCommandInfo(interp, name, &info);
    }
}

} // namespace

void allowOldForms(Tcl_Interp* interp) {
    wrapInPlace(interp, "::tcl::info::tclversion", tellVersion);
    wrapInPlace(interp, "::tcl::info::patchlevel", tellVersion);
    wrapInPlace(interp, "::fconfigure", configureChannel);
    wrapInPlace(interp, "::trace", trace);
}

} // namespace tclshim::stubs::scripts
